"""Moving the cursor: by steps, or on its own at a speed."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from engine.trace.outline import Stride, step
from gui.model.session import Session

SPEEDS = (1, 2, 5, 10, 30, 100, 1_000, 10_000)  # steps a second
_FRAME_MS = 16
_LONGEST_CATCH_UP = 0.25  # seconds


class Playback(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.stride, self.speed = Stride.EVENT, 2
        self.direction = 0
        self._due, self._last_tick = 0.0, 0.0
        # Armed again only after each frame, so that slow frames never queue up.
        self._timer = QTimer(self, singleShot=True, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        session.opened.connect(self.pause)

    def step(self, count: int, stride: Stride | None = None) -> None:
        self.pause()
        self._session.seek(self._target(count, stride or self.stride))

    def to_end(self, direction: int) -> None:
        self.pause()
        self._session.jump(len(self._session.trace) - 1 if direction > 0 else 0)

    def to_breakpoint(self, direction: int) -> None:
        """Continue to the nearest hit, or else to that end of the run."""
        self.pause()
        hit = self._next_hit(direction)
        if hit is None:
            self.to_end(direction)
        else:
            self._session.jump(hit)

    def toggle(self, direction: int = 1) -> None:
        if self.direction:
            self.pause()
            return
        if direction > 0 and self._at_end(direction):
            self._session.seek(0)
        self.direction, self._due, self._last_tick = direction, 1.0, time.monotonic()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        if self.direction:
            self.direction = 0
            self.changed.emit()

    def set_stride(self, stride: Stride) -> None:
        self.stride = stride
        self.changed.emit()

    def set_speed(self, speed: int) -> None:
        self.speed = speed
        self.changed.emit()

    def change_speed(self, notches: int) -> None:
        self.set_speed(SPEEDS[min(max(SPEEDS.index(self.speed) + notches, 0), len(SPEEDS) - 1)])

    def _target(self, count: int, stride: Stride) -> int:
        return step(self._session.trace, self._session.cursor, stride, count)

    def _next_hit(self, direction: int) -> int | None:
        return self._session.notebook.next_hit(self._session.cursor, direction)

    def _at_end(self, direction: int) -> bool:
        session = self._session
        if direction < 0:
            return session.cursor == 0
        return session.cursor == len(session.trace) - 1 and not session.running

    def _tick(self) -> None:
        now = time.monotonic()
        self._due += min(now - self._last_tick, _LONGEST_CATCH_UP) * self.speed
        self._last_tick = now
        if count := int(self._due):
            self._due -= count
            target = self._target(self.direction * count, self.stride)
            hit = self._next_hit(self.direction)
            if hit is not None and (target - hit) * self.direction >= 0:
                target = hit
                self.pause()
            self._session.seek(target)
        if self._at_end(self.direction):
            self.pause()
        elif self.direction:
            self._timer.start()

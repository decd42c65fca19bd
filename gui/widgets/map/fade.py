"""Blends a widget's last picture into its next."""

import time

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

_FRAME_MS = 16


class Fade(QObject):
    """What both pictures share stays as it is, so only the edges that change are seen to fade."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self._old: QPixmap | None = None
        self._started, self._seconds = 0.0, 0.0
        self._timer = QTimer(self, singleShot=True, interval=_FRAME_MS)
        self._timer.timeout.connect(widget.update)

    @property
    def is_active(self) -> bool:
        return self._old is not None

    def start(self, old: QPixmap, seconds: float) -> None:
        self._old, self._started, self._seconds = old, time.monotonic(), seconds

    def finish(self) -> None:
        self._old = None

    def paint(self, painter: QPainter) -> None:
        """Over the new picture."""
        if self._old is None:
            return
        left = 1 - (time.monotonic() - self._started) / self._seconds
        if left <= 0:
            self.finish()
            return
        painter.setOpacity(left * left * (3 - 2 * left))
        painter.drawPixmap(0, 0, self._old)
        painter.setOpacity(1)
        self._timer.start()

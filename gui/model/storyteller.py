"""Finds the way through a run's story, wherever the cursor is."""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from engine.queries.story import STORY_KINDS, Beat, story_of
from gui.model.session import Session

_EVENT = attrgetter("event")


class Storyteller:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._told: tuple[object, list[Beat]] = (None, [])
        session.opened.connect(self._forget)

    @property
    def beats(self) -> list[Beat]:
        trace = self._session.trace
        version = len(trace.among(STORY_KINDS, 0, len(trace)))
        if version != self._told[0]:
            self._told = (version, story_of(trace))
        return self._told[1]

    def next_beat(self, direction: int, behind: float = 0.0) -> Beat | None:
        """Playback that is `behind` by some seconds skips what it may to catch up."""
        beats, cursor = self.beats, self._session.cursor
        if direction > 0:
            coming = beats[bisect_right(beats, cursor, key=_EVENT) :]
        else:
            coming = beats[: bisect_left(beats, cursor, key=_EVENT)][::-1]
        for beat in coming:
            if behind < beat.seconds or not beat.may_be_skipped:
                return beat._replace(seconds=beat.seconds - behind)
            behind -= beat.seconds
        return coming[-1] if coming else None

    def _forget(self) -> None:
        self._told = (None, [])

"""Where events fall along the timeline."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Ints
from engine.trace.outline import PhaseSpan

_LEAST_SHARE = 0.45  # of the width, split evenly among the phases


class TimeAxis:
    """Even within a phase. Short phases get more than their share, or Phase 1 could not be hit."""

    def __init__(self, stages: Sequence[PhaseSpan], left: float, right: float) -> None:
        self._events = np.array([*(stage.first for stage in stages), stages[-1].last], np.float64)
        weights = np.sqrt(np.diff(self._events) + 1)
        shares = _LEAST_SHARE / len(stages) + (1 - _LEAST_SHARE) * weights / weights.sum()
        self.borders: Floats = left + (right - left) * np.append(0, np.cumsum(shares))

    def x(self, event: int) -> float:
        return float(np.interp(event, self._events, self.borders))

    def xs(self, events: Ints) -> Floats:
        return np.interp(events, self._events, self.borders)

    def event(self, x: float) -> int:
        return round(float(np.interp(x, self.borders, self._events)))

    def pixels_with(self, events: Ints) -> list[int]:
        """The pixel columns that hold any of these events, which must be in order."""
        columns = np.arange(int(self.borders[0]), int(self.borders[-1]) + 2)
        edges = np.ceil(np.interp(columns, self.borders, self._events))
        edges[-1] += 1
        counts = np.diff(events.searchsorted(edges.astype(events.dtype)))
        return list(columns[:-1][counts > 0].tolist())

"""The cycles of one round, each held once."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.algorithm.table_search import Closed
from engine.arrays import INF, Ints
from engine.trace.events import Sighting

_NEW, _KNOWN, _TOO_DEAR = int(Sighting.NEW), int(Sighting.KNOWN), int(Sighting.TOO_DEAR)


class Catalogued(NamedTuple):
    value: int
    points: list[int]


class Catalogue:
    """Keeps the `capacity` cheapest cycles; of equal ones, those found first.

    Rotations and the companion are the same cycle. They are recognised by a 64-bit fingerprint,
    the sum of a fixed number for each arc, which a whole pivot's cycles get in one step.
    """

    def __init__(self, sigma: Ints, capacity: int) -> None:
        self.overflowed = False
        self._capacity = capacity
        self._ceiling = INF
        # Two dicts of plain values, as tuples would keep the garbage collector busy.
        self._values: dict[int, int] = {}
        self._paths: dict[int, bytes] = {}
        self._size = len(sigma)
        marks, partner = _arc_marks(self._size), np.append(sigma, self._size)
        self._marks = np.stack([marks.ravel(), marks[partner][:, partner].T.ravel()])

    def collect(self, closed: Closed) -> list[int]:
        values = closed.values.tolist()
        if min(values) >= self._ceiling:
            return [_TOO_DEAR] * len(values)
        sightings = []
        for key, value, path in zip(self._fingerprints(closed), values, closed.paths, strict=True):
            if value >= self._ceiling:
                sightings.append(_TOO_DEAR)
            elif key in self._values:
                sightings.append(_KNOWN)
            else:
                sightings.append(_NEW)
                self._values[key], self._paths[key] = value, path.tobytes()
        if len(self._values) > self._capacity * 5 // 4:
            self._trim()
        return sightings

    def cycles(self) -> list[Catalogued]:
        """Cheapest first."""
        self._trim()
        cycles = []
        for key, value in self._values.items():
            points = memoryview(self._paths[key]).cast("h").tolist()
            cycles.append(Catalogued(value, points[: points.index(self._size)]))
        return cycles

    def _trim(self) -> None:
        ranked = sorted(self._values, key=self._values.__getitem__)
        if len(ranked) > self._capacity:
            self.overflowed = True
            self._ceiling = self._values[ranked[self._capacity - 1]]
        for key in ranked[self._capacity :]:
            del self._paths[key]
        self._values = {key: self._values[key] for key in ranked[: self._capacity]}

    def _fingerprints(self, closed: Closed) -> list[int]:
        paths = closed.paths.astype(np.intp)
        paths[np.arange(len(paths)), closed.lengths] = paths[:, 0]
        arcs = paths[:, :-1] * (self._size + 1) + paths[:, 1:]
        own, companion = np.add.reduce(self._marks.take(arcs, axis=1), axis=2)
        return list(np.minimum(own, companion).tolist())


@lru_cache(maxsize=1)
def _arc_marks(size: int) -> NDArray[Any]:
    marks = np.random.RandomState(0).randint(0, 2**64, (size + 1, size + 1), np.uint64)
    marks[size, :] = marks[:, size] = 0  # the padding
    return marks

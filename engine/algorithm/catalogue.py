"""The cycles of one round, each held once."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.algorithm.table_search import Closed
from engine.arrays import INF, Ints
from engine.trace.events import Sighting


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
        self._cycles: dict[int, tuple[int, bytes]] = {}
        self._size = len(sigma)
        marks, partner = _arc_marks(self._size), np.append(sigma, self._size)
        self._marks, self._companion_marks = marks.ravel(), marks[partner][:, partner].T.ravel()

    def collect(self, closed: Closed) -> Ints:
        sightings = np.full(len(closed.values), int(Sighting.TOO_DEAR))
        wanted = (closed.values < self._ceiling).nonzero()[0]
        if not len(wanted):
            return sightings
        paths, lengths = closed.paths[wanted], closed.lengths[wanted]
        keys, values = self._fingerprints(paths, lengths), closed.values[wanted].tolist()
        cycles, seen = self._cycles, []
        for index, key in enumerate(keys):
            seen.append(key in cycles)
            if not seen[-1]:
                cycles[key] = (values[index], paths[index].tobytes())
        sightings[wanted] = np.where(seen, int(Sighting.KNOWN), int(Sighting.NEW))
        if len(cycles) > self._capacity * 5 // 4:
            self._trim()
        return sightings

    def cycles(self) -> list[Catalogued]:
        """Cheapest first."""
        self._trim()
        rows = ((value, np.frombuffer(row, np.int16)) for value, row in self._cycles.values())
        return [Catalogued(value, row[row < self._size].tolist()) for value, row in rows]

    def _trim(self) -> None:
        ranked = sorted(self._cycles.items(), key=lambda item: item[1][0])
        self._cycles = dict(ranked[: self._capacity])
        if len(ranked) > self._capacity:
            self.overflowed = True
            self._ceiling = ranked[self._capacity - 1][1][0]

    def _fingerprints(self, paths: Ints, lengths: Ints) -> list[int]:
        closed = paths.astype(np.intp)
        closed[np.arange(len(paths)), lengths] = closed[:, 0]
        arcs = closed[:, :-1] * (self._size + 1) + closed[:, 1:]
        own, companion = self._marks.take(arcs), self._companion_marks.take(arcs)
        return list(np.minimum(own.sum(axis=1), companion.sum(axis=1)).tolist())


@lru_cache(maxsize=1)
def _arc_marks(size: int) -> NDArray[Any]:
    marks = np.random.RandomState(0).randint(0, 2**64, (size + 1, size + 1), np.uint64)
    marks[size, :] = marks[:, size] = 0  # the padding
    return marks

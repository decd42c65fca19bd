"""The cycles of one round, each held once.

A table search meets the same cycle from many starts and in both directions, and may meet millions.
The catalogue recognises a repeat by its fingerprint, in time linear in its length, and sorts and
trims itself only when it is a quarter over its capacity c: O(log c) a cycle on average.

After a trim, c cycles rank at or below the last one kept. A later cycle that ranks no lower can
never be among the best c, so it is refused without being looked up.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.algorithm.table_search import Closed
from engine.arrays import INF, Ints
from engine.trace.details import CycleStatus

_NEW, _KNOWN, _NO_ROOM = int(CycleStatus.NEW), int(CycleStatus.KNOWN), int(CycleStatus.NO_ROOM)
_PER_POINT = INF  # In a rank by length, one more point outweighs any value.


class Catalogued(NamedTuple):
    value: int
    points: list[int]


class Catalogue:
    """Keeps the `capacity` cheapest cycles, or the shortest; of equal ones, those found first.

    Rotations and the companion are the same cycle. They are recognised by a 64-bit fingerprint,
    the sum of a fixed number for each arc, which a whole pivot's cycles get in one step.
    """

    def __init__(self, sigma: Ints, capacity: int, *, shortest: bool = False) -> None:
        self.overflowed = False
        self.capacity, self.shortest = capacity, shortest
        self._ceiling: float = math.inf
        # Two dicts of plain values, as tuples would keep the garbage collector busy.
        self._ranks: dict[int, int] = {}
        self._paths: dict[int, bytes] = {}
        self._size = len(sigma)
        marks, partner = _arc_marks(self._size), np.append(sigma, self._size)
        self._marks = np.stack([marks.ravel(), marks[partner][:, partner].T.ravel()])

    def collect(self, closed: Closed) -> list[int]:
        ranks = closed.values.tolist()
        if self.shortest:
            ranks = [
                n * _PER_POINT + value
                for n, value in zip(closed.lengths.tolist(), ranks, strict=True)
            ]
        if min(ranks) >= self._ceiling:
            return [_NO_ROOM] * len(ranks)
        statuses = []
        for key, rank, path in zip(self._fingerprints(closed), ranks, closed.paths, strict=True):
            if rank >= self._ceiling:
                statuses.append(_NO_ROOM)
            elif key in self._ranks:
                statuses.append(_KNOWN)
            else:
                statuses.append(_NEW)
                self._ranks[key], self._paths[key] = rank, path.tobytes()
        if len(self._ranks) > self.capacity * 5 // 4:
            self._trim()
        return statuses

    def cycles(self) -> list[Catalogued]:
        """The best first."""
        self._trim()
        cycles = []
        for key, rank in self._ranks.items():
            points = memoryview(self._paths[key]).cast("h").tolist()
            length = points.index(self._size)
            cycles.append(Catalogued(rank - length * _PER_POINT * self.shortest, points[:length]))
        return cycles

    def _trim(self) -> None:
        ranked = sorted(self._ranks, key=self._ranks.__getitem__)
        if len(ranked) > self.capacity:
            self.overflowed = True
            self._ceiling = self._ranks[ranked[self.capacity - 1]]
        for key in ranked[self.capacity :]:
            del self._paths[key]
        self._ranks = {key: self._ranks[key] for key in ranked[: self.capacity]}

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

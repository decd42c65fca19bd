"""The paths that table entries own (the paper's Note 4).

Walking back through P gives another path once an entry on the way has been replaced, and that path
has neither the entry's value nor its right to go on. So each path is copied when it is extended,
in time linear in its length, and all the entries made from it share the copy. When the pool is
full, one O(n²) sweep of the tables finds the copies that are no longer held.
"""

from collections.abc import Callable

import numpy as np

from engine.arrays import Ints

_FIRST_WIDTH = 16
_ROWS_AT_A_TIME = 1 << 14


class PathPool:
    """Paths as rows of one array, padded with the point `size`.

    An entry holds the row of the path that it extended, so replacing an entry on the way never
    changes it. The pool is the search's own, which keeps results independent of what is recorded.
    Row i starts as the path [i].
    """

    def __init__(self, size: int, checkpoint: Callable[[], None]) -> None:
        self._size, self._checkpoint = size, checkpoint
        self._rows = np.full((16 * size, _FIRST_WIDTH), size, np.int16)
        self._rows[:size, 0] = np.arange(size)
        self._lengths = np.ones(len(self._rows), np.intp)
        self._free: Ints = np.arange(size, len(self._rows))

    def has_room(self, count: int) -> bool:
        return count <= len(self._free)

    def extend(self, prefixes: Ints, point: int) -> tuple[Ints, Ints, Ints]:
        """Add each prefix followed by `point`. Returns the new rows, their paths and lengths."""
        ends = self._lengths.take(prefixes)
        lengths, longest = ends + 1, ends.item(ends.argmax()) + 1
        if longest >= self._rows.shape[1]:
            self._resize(len(self._rows), longest * 3 // 2)
        paths = self._rows.take(prefixes, axis=0)
        paths[np.arange(len(paths)), ends] = point
        rows, self._free = self._free[: len(paths)], self._free[len(paths) :]
        self._rows[rows], self._lengths[rows] = paths, lengths
        return rows, paths[:, : longest + 1], lengths

    def reclaim(self, *holders: Ints) -> None:
        """Free the rows that no array in `holders` refers to, and add more if those are few."""
        alive = np.zeros(len(self._rows), bool)
        for holder in holders:
            alive[holder] = True
        # Finding them reads every entry, so it should free enough rows for many pivots.
        spare = min(max(self._size**2 // 8, 8 * self._size), len(alive))
        if len(alive) - alive.sum() < spare:
            self._resize(len(alive) + spare, self._rows.shape[1])
            alive = np.pad(alive, (0, spare))
        self._free = np.flatnonzero(~alive)

    def _resize(self, count: int, width: int) -> None:
        old, self._rows = self._rows, np.empty((count, width), np.int16)
        for start in range(0, len(old), _ROWS_AT_A_TIME):  # A gigabyte in one go would delay Stop.
            self._checkpoint()
            part = old[start : start + _ROWS_AT_A_TIME]
            self._rows[start : start + len(part), : old.shape[1]] = part
            self._rows[start : start + len(part), old.shape[1] :] = self._size
        self._lengths = np.pad(self._lengths, (0, count - len(old)))

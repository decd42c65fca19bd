"""The paths that table entries own (the paper's Note 4)."""

import numpy as np

from engine.arrays import Ints

_FIRST_WIDTH = 16


class PathPool:
    """Paths as rows of one array, padded with the point `size`.

    An entry holds the row of the path that it extended, so replacing an entry on the way never
    changes it. The pool is the search's own, which keeps results independent of what is recorded.
    Row i starts as the path [i].
    """

    def __init__(self, size: int) -> None:
        self.padding = size
        self._rows = np.full((16 * size, _FIRST_WIDTH), size, np.int16)
        self._rows[:size, 0] = np.arange(size)
        self._lengths = np.ones(len(self._rows), np.intp)
        self._used = size

    def has_room(self, count: int) -> bool:
        return self._used + count <= len(self._rows)

    def extend(self, prefixes: Ints, point: int) -> tuple[int, Ints, Ints]:
        """Add each prefix followed by `point`. Returns the first new row, the paths and lengths."""
        ends = self._lengths.take(prefixes)
        lengths, longest = ends + 1, ends.item(ends.argmax()) + 1
        if longest >= self._rows.shape[1]:
            self._rows = np.pad(
                self._rows, ((0, 0), (0, longest // 2)), constant_values=self.padding
            )
        paths = self._rows.take(prefixes, axis=0)
        paths[np.arange(len(paths)), ends] = point
        first, self._used = self._used, self._used + len(paths)
        self._rows[first : self._used] = paths
        self._lengths[first : self._used] = lengths
        return first, paths[:, : longest + 1], lengths

    def compact(self, *holders: Ints) -> None:
        """Drop the rows that no array in `holders` refers to, and renumber those arrays."""
        alive = np.zeros(self._used, bool)
        for holder in holders:
            alive[holder] = True
        kept, renumbered = np.flatnonzero(alive), np.cumsum(alive) - 1
        for holder in holders:
            holder[:] = renumbered[holder]
        rows, lengths = self._rows.take(kept, axis=0), self._lengths[kept]
        # Room for about half a pass keeps compaction a small part of the work.
        room = min(2 * len(self._rows), max(len(kept) * 3 // 2, self.padding**2 // 2))
        if room > len(self._rows):
            self._rows = np.empty((room, rows.shape[1]), np.int16)
            self._lengths = np.empty(room, np.intp)
        self._used = len(kept)
        self._rows[: self._used], self._lengths[: self._used] = rows, lengths

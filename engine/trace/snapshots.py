"""A table's entries at any moment."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import INF, Ints
from engine.trace.events import NONE
from engine.trace.kind_sets import WRITES

_SHORTEST_INTERVAL = 1 << 13


class Contents(NamedTuple):
    """W, P, and the event that wrote each entry. A blank holds INF, NONE and NONE."""

    w: Ints
    p: Ints
    owners: Ints


class Snapshots:
    """Keeps a copy of each long table at even intervals, and replays from the nearest one.

    A snapshot takes 14n² bytes, so one for every 4n² events costs 3.5 bytes an event. They are
    made when first needed.
    """

    def __init__(self, size: int, column: Callable[[str], NDArray[Any]]) -> None:
        self._size, self._column = size, column
        self._interval = max(4 * size * size, _SHORTEST_INTERVAL)
        self._kept: dict[int, list[Contents]] = {}

    @property
    def nbytes(self) -> int:
        return sum(part.nbytes for table in self._kept.values() for kept in table for part in kept)

    def contents(self, table: int, at: int) -> Contents:
        """The table that event `table` started, just after event `at`."""
        kept = self._kept.setdefault(table, [])
        intervals = (at - table) // self._interval
        while len(kept) < intervals:
            kept.append(self._replay(table, len(kept), table + (len(kept) + 1) * self._interval))
        return self._replay(table, intervals, at)

    def _replay(self, table: int, intervals: int, last: int) -> Contents:
        if intervals:
            contents = Contents(*(part.copy() for part in self._kept[table][intervals - 1]))
        else:
            blanks = (np.int64(INF), np.int16(NONE), np.int32(NONE))
            contents = Contents(*(np.full((self._size, self._size), blank) for blank in blanks))
        first = table + intervals * self._interval + 1
        writes = np.flatnonzero(WRITES.mask(self._column("kind")[first : last + 1])) + first
        cells = self._column("row").take(writes).astype(np.intp) * self._size
        cells += self._column("col").take(writes)
        # `put` goes in order, so of several writes to a cell the last one stays.
        contents.w.put(cells, self._column("value").take(writes))
        contents.p.put(cells, self._column("via").take(writes))
        contents.owners.put(cells, writes)
        return contents

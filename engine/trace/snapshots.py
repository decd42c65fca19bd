"""Which event owns each entry of a table, at any moment."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Ints
from engine.trace.events import LAST_WRITE, NONE

_SHORTEST_INTERVAL = 1 << 14


class Snapshots:
    """Keeps a copy of each long table at even intervals, and replays from the nearest one.

    A snapshot is n² event numbers of 4 bytes, so one for every 2n² events costs 2 bytes an event.
    They are made when first needed.
    """

    def __init__(self, size: int, column: Callable[[str], NDArray[Any]]) -> None:
        self._size, self._column = size, column
        self._interval = max(2 * size * size, _SHORTEST_INTERVAL)
        self._kept: dict[int, list[Ints]] = {}

    @property
    def nbytes(self) -> int:
        return sum(owners.nbytes for table in self._kept.values() for owners in table)

    def owners(self, table: int, at: int) -> Ints:
        """For each entry of the table started by event `table`, its last write up to `at`."""
        kept = self._kept.setdefault(table, [])
        intervals = (at - table) // self._interval
        while len(kept) < intervals:
            kept.append(self._replay(table, len(kept), table + (len(kept) + 1) * self._interval))
        return self._replay(table, intervals, at).reshape(self._size, self._size)

    def _replay(self, table: int, intervals: int, last: int) -> Ints:
        if intervals:
            owners = self._kept[table][intervals - 1].copy()
        else:
            owners = np.full(self._size**2, NONE, np.int32)
        first = table + intervals * self._interval + 1
        writes = np.flatnonzero(self._column("kind")[first : last + 1] <= int(LAST_WRITE)) + first
        cells = self._column("row")[writes].astype(np.intp) * self._size
        np.maximum.at(owners, cells + self._column("col")[writes], writes.astype(np.int32))
        return owners

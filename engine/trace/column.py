"""An array that grows at its end."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

_LARGE = 1_000_000  # items. From 4 MiB on, numpy asks for memory in pages of 2 MiB.
_INT32 = np.iinfo(np.int32)


class Column:
    """`expected` is the most items likely to come.

    A large column reserves that many at once. Pages that are never written cost no memory, and it
    spares the window the pause of copying hundreds of megabytes in mid-run.
    """

    def __init__(self, dtype: DTypeLike, expected: int = 0) -> None:
        self._store: NDArray[Any] = np.empty(0, dtype)
        self._expected = expected
        self.values: NDArray[Any] = self._store

    def extend(self, items: NDArray[Any]) -> None:
        used = len(self.values)
        needed = used + len(items)
        if needed > len(self._store):
            self._move(needed, self._store.dtype)
        self._store[used:needed] = items
        self.values = self._store[:needed]

    def _move(self, needed: int, dtype: DTypeLike) -> None:
        if needed <= _LARGE:
            room = min(2 * needed, _LARGE)
        else:
            room = self._expected if needed < self._expected else 2 * needed
        self._store = np.empty(room, dtype)
        self._store[: len(self.values)] = self.values


class NarrowColumn(Column):
    """Integers of 64 bits, held in 32 until one needs more. In most runs none does."""

    def __init__(self, expected: int = 0) -> None:
        super().__init__(np.int32, expected)

    def extend(self, items: NDArray[Any]) -> None:
        if self._store.dtype == np.int32:
            items = np.ascontiguousarray(items)
            if items.min(initial=0) < _INT32.min or items.max(initial=0) > _INT32.max:
                self._move(len(self.values) + len(items), np.int64)
        super().extend(items)

"""An array that grows at its end."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

_LARGE = 1 << 20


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
            room = self._expected if _LARGE < needed < self._expected else 2 * needed
            self._store = np.empty(room, self._store.dtype)
            self._store[:used] = self.values
        self._store[used:needed] = items
        self.values = self._store[:needed]

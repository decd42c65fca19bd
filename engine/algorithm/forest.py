"""The links between the circuits of a growing set of cycles, as bit masks over σ's pairs.

Two circuits that hold the same pair of σ are linked: dropping that edge from both splices them into
one. If the links form a tree, each splices two circuits that were still apart, so one circuit is
left (Theorem 11). Two rules follow, and a set that breaks either cannot mend it by growing:

- No pair is touched more than twice, since doubled σ has only two copies of its edge to drop.
- No circuit shares two pairs with one tree of linked circuits, since that closes a ring of links.

The first is necessary for a tour, and the second is not. A ring's last link splices a circuit with
itself, which either splits it or turns a stretch of it round. The latter can still give a tour,
but not one that Theorem 11 builds, and the search passes it by.

Adding a cycle takes a few operations on masks for each tree. Sifting c cycles reads O(cn/64) words.

>>> alone = Forest().plus(Footprint(doubled=0, first=0b011, second=0), circuits=1)
>>> linked = alone.plus(Footprint(0, 0b110, 0), 1)
>>> bin(linked.touched), bin(linked.spent)
('0b111', '0b10')
>>> linked.plus(Footprint(0, 0b101, 0), 1) is None  # It would link to that tree twice.
True
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Bools, Ints
from engine.terms.cycles import CycleClass, classify, linking_points, loops_of, pairs_of


class Footprint(NamedTuple):
    """The pairs that a cycle touches: twice, or once in its first or second separate circuit."""

    doubled: int
    first: int
    second: int


class Forest(NamedTuple):
    """`groups` holds, for each tree of linked circuits, the pairs where another could link."""

    touched: int = 0
    spent: int = 0  # touched twice
    groups: tuple[int, ...] = ()

    def plus(self, footprint: Footprint, circuits: int) -> "Forest | None":
        """The forest with one more cycle, or None if its links would close a ring."""
        spent, groups = self.spent | footprint.doubled, self.groups
        for circuit in footprint[1 : 1 + circuits]:
            merged, apart = circuit, []
            for group in groups:
                shared = group & circuit
                if shared.bit_count() > 1:
                    return None
                if shared:
                    merged, spent = merged ^ group, spent | shared
                else:
                    apart.append(group)
            groups = (*apart, merged)
        return Forest(self.touched | sum(footprint), spent, groups)


class Footprints:
    """Every cycle's footprint, also packed into words so that a branch can sift all at once."""

    def __init__(
        self, cycles: Sequence[Sequence[int]], sigma: Ints, checkpoint: Callable[[], None]
    ) -> None:
        self.pairs = pairs_of(sigma)
        self._sigma = sigma
        self._bits = {p: 1 << index for index, pair in enumerate(self.pairs) for p in pair}
        self._bytes = 8 * (len(self.pairs) // 64 + 1)
        # A linked cycle's two circuits share an edge already, so they count as one.
        self.circuits: list[int] = []
        self.each: list[Footprint] = []
        for cycle in cycles:
            checkpoint()
            self.circuits.append(1 + (classify(cycle, sigma) == CycleClass.UNLINKED))
            self.each.append(self._footprint(cycle, self.circuits[-1]))
        self._doubled, self._first, self._second = (
            self._pack([footprint[part] for footprint in self.each]) for part in range(3)
        )
        self._all = self._doubled | self._first | self._second
        self.touches = self._unpack(self._all)

    def untouched(self, forest: Forest) -> Ints:
        return np.flatnonzero(~self._unpack(self._pack([forest.touched]))[0])

    def sift(self, forest: Forest, cycles: Ints) -> tuple[Ints, Ints]:
        """Of the cycles that overuse no pair: those that fit, and those that ring."""
        touched, spent, *groups = self._pack([forest.touched, forest.spent, *forest.groups[-2:]])
        clashes = (self._all[cycles] & spent) | (self._doubled[cycles] & touched)
        cycles = cycles[~clashes.any(axis=1)]
        rings = np.zeros(len(cycles), bool)
        for circuits in (self._first[cycles], self._second[cycles]):
            for group in groups:  # Older groups have not changed since they were sifted against.
                rings |= np.bitwise_count(circuits & group).sum(axis=1) > 1
        return cycles[~rings], cycles[rings]

    def _footprint(self, cycle: Sequence[int], circuits: int) -> Footprint:
        loops = loops_of(cycle, self._sigma) if circuits == 2 else [list(cycle), []]
        first, second = (self._mask(linking_points(loop, cycle, self._sigma)) for loop in loops)
        return Footprint(self._mask(cycle) ^ first ^ second, first, second)

    def _mask(self, points: Sequence[int]) -> int:
        return sum({self._bits[point] for point in points})

    def _pack(self, masks: Sequence[int]) -> NDArray[Any]:
        packed = b"".join(mask.to_bytes(self._bytes, "little") for mask in masks)
        return np.frombuffer(packed, "<u8").reshape(len(masks), self._bytes // 8)

    def _unpack(self, words: NDArray[Any]) -> Bools:
        bits = np.unpackbits(words.view(np.uint8), axis=1, count=len(self.pairs), bitorder="little")
        return bits.astype(bool)

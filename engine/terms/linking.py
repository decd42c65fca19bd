"""What a set of cycles does to σ with every edge doubled (Theorem 11)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from engine.arrays import Edge, Ints
from engine.terms.cycles import loops_of, new_edges, pairs_of
from engine.terms.permutations import orient, undirected


@dataclass(frozen=True)
class Link:
    """Two circuits, by their place in `CycleSet.owners`, that share the σ edge `pair`."""

    first: int
    second: int
    pair: Edge


class CycleSet:
    """Cycles of σ⁻¹M⁻ taken together. `owners` gives the cycle behind each of their circuits."""

    def __init__(self, cycles: Sequence[Sequence[int]], sigma: Ints) -> None:
        self.cycles, self.sigma = cycles, sigma
        self.touches = Counter(self._pair(point) for cycle in cycles for point in cycle)
        self.owners: list[int] = []
        holders: dict[Edge, list[int]] = defaultdict(list)
        for index, cycle in enumerate(cycles):
            loops = loops_of(cycle, sigma)
            for loop in loops:
                # Two odd circuits start at the two ends of a σ edge that neither contains.
                for point in loop[len(loops) - 1 :]:
                    holders[self._pair(point)].append(len(self.owners))
                self.owners.append(index)
        self.links = [Link(c[0], c[1], pair) for pair, c in sorted(holders.items()) if len(c) == 2]

    @property
    def points(self) -> int:
        return self.touches.total()

    @property
    def two_circuit(self) -> int:
        """t."""
        return len(self.owners) - len(self.cycles)

    @property
    def acceptable(self) -> int:
        """a."""
        return len(self.cycles) - self.two_circuit

    @property
    def points_of_a_tour(self) -> int:
        """n/2 + 3t + a − 1."""
        return len(self.sigma) // 2 + 3 * self.two_circuit + self.acceptable - 1

    @property
    def untouched(self) -> list[Edge]:
        return [pair for pair in pairs_of(self.sigma) if not self.touches[pair]]

    @property
    def overused(self) -> list[Edge]:
        return sorted(pair for pair, count in self.touches.items() if count > 2)

    def groups_and_rings(self) -> tuple[int, list[Link]]:
        """Into how many groups the links join the circuits, and the links that close a ring."""
        group = list(range(len(self.owners)))
        rings = []
        for link in self.links:
            keep, merge = group[link.first], group[link.second]
            if keep == merge:
                rings.append(link)
            group = [keep if member == merge else member for member in group]
        return len(set(group)), rings

    @property
    def meets_theorem_11(self) -> bool:
        """Such a set is a tour. Some others are too."""
        return not self.untouched and not self.overused and self.groups_and_rings() == (1, [])

    @property
    def room(self) -> int:
        """The most that a + u + 2l can be for the cycles that complete a tree (Theorem 16).

        A cycle with k links touches at least 2 − k new pairs, or 3 − k if it is a 2-circuit one. It
        joins k parts, and an unlinked one brings a part more. So each part after the first adds 1.
        """
        return len(self.untouched) + max(self.groups_and_rings()[0] - 1, 0)

    def added_edges(self) -> list[Edge]:
        return [edge for cycle in self.cycles for edge in new_edges(cycle, self.sigma)]

    def derangement(self) -> Ints:
        """The circuits that result. No pair may be touched more than twice."""
        kept = [pair for pair in pairs_of(self.sigma) for _ in range(2 - self.touches[pair])]
        return orient(kept + self.added_edges(), len(self.sigma))

    def _pair(self, point: int) -> Edge:
        return undirected(point, int(self.sigma[point]))

"""Points, edges and changes in everyday words."""

from collections.abc import Sequence
from functools import lru_cache

from engine.arrays import FINITE_LIMIT, Edge
from engine.problem.working import WorkingMatrix
from engine.trace.notation import Notation, counted, shortened

_MOST_NAMED, _LONGEST_NAME = 4, 28
_SIGNIFICANT = 4  # digits of a typical cost


class Words(Notation):
    """Points go by their labels, and a twin by its point's."""

    def __init__(self, matrix: WorkingMatrix) -> None:
        super().__init__(matrix)
        self.names = _short_labels(matrix.problem.labels, matrix.size)
        self._are_numbers = not matrix.problem.has_names

    def value(self, value: int) -> str:
        """With fewer decimals, unless that would leave nothing."""
        short = self._matrix.units.text(value, _SIGNIFICANT)
        return short if short.strip("-0") else super().value(value)

    def subject(self, points: Sequence[int]) -> str:
        """To begin a sentence with."""
        names = list(dict.fromkeys(self.names[point] for point in points))
        noun = ("Point " if len(names) == 1 else "Points ") * self._are_numbers
        return noun + _listed(names, "other")

    def roads(self, edges: Sequence[Edge]) -> str:
        origin = self._matrix.origin
        real = [f"{self.names[a]}–{self.names[b]}" for a, b in edges if origin[a] != origin[b]]
        return _listed(real, "more edge") if real else "a twin's edge"

    def effect(self, change: int) -> str:
        """What a change of value does, as a verb and its object."""
        if abs(change) >= FINITE_LIMIT:
            return "needs an edge that does not exist"
        if penalties := self._matrix.units.split(change)[0]:
            return f"{'mends' if penalties < 0 else 'breaks'} a forced or forbidden edge"
        amount = self.value(abs(change))
        return f"saves {amount}" if change < 0 else f"adds {amount}" if change else "costs the same"

    def loops(self, count: int, total: int) -> str:
        if self._matrix.units.split(self._matrix.net(total))[0]:
            return f"{counted(count, 'loop')} with a forced or forbidden edge still to mend"
        return f"{'one loop' if count == 1 else f'{count} loops'}, {self.total(total)} in all"


@lru_cache(maxsize=4)
def _short_labels(labels: tuple[str, ...], size: int) -> list[str]:
    """Twins follow the points, and belong to the last of them."""
    short = [shortened(label, _LONGEST_NAME) for label in labels]
    return short + short[2 * len(labels) - size :]


def _listed(items: list[str], rest: str) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], counted(len(items) - _MOST_NAMED + 1, rest)]
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))

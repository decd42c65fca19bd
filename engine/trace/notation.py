"""Points, cycles and values as the paper writes them."""

import re
import sys
from collections.abc import Iterable, Sequence

import numpy as np

from engine.arrays import Edge, Ints
from engine.errors import InputError
from engine.problem.working import WorkingMatrix
from engine.trace.details import Layer, TreeKind

LAYER_TITLES = {
    Layer.ACCEPTABLE: "acceptable",
    Layer.UNLINKED: "unlinked",
    Layer.LINKED: "linked",
    Layer.NEGATIVE: "negative",
}
TREE_TITLES = {
    TreeKind.RING: "Ring patch",
    TreeKind.PAIRWISE: "Pairwise patch",
    TreeKind.CYCLES: "Patching tree",
    TreeKind.EXCHANGE: "Exchanges",
    TreeKind.EXHAUSTIVE: "Matchings and rooted trees",
}

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_POINTS = 24


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def typed_points(text: str, names: Sequence[str]) -> list[int]:
    """The points in text such as (5 7'), counted from 0."""
    words = re.findall(r"[^\s,()\[\]]+", text.replace("'", "′"))
    for word in words:
        if word not in names:
            raise InputError(f"There is no point {word!r}.")
    return [names.index(word) for word in words]


class Notation:
    """Long lists lose their middle, unless they are wanted `whole`."""

    def __init__(self, matrix: WorkingMatrix, *, whole: bool = False) -> None:
        self._matrix, self._most = matrix, sys.maxsize if whole else _MOST_POINTS
        self.names = matrix.names

    def value(self, value: int) -> str:
        return self._matrix.units.text(value)

    def total(self, value: int) -> str:
        """The search's value for whole circuits, where forced edges count at their cost."""
        return "≈" * self._matrix.units.is_coarse + self.value(self._matrix.net(value))

    def term(self, value: int) -> str:
        """A value that follows a plus or minus sign."""
        text = self.value(value)
        return f"({text})" if "-" in text or "+" in text else text

    def arc(self, a: int, b: int) -> str:
        return f"({self.names[a]} {self.names[b]})"

    def edge(self, a: int, b: int) -> str:
        return f"[{self.names[a]} {self.names[b]}]"

    def edges(self, edges: Iterable[Edge]) -> str:
        return self._listed([self.edge(*edge) for edge in edges], " ", self._most // 3)

    def pairs(self, pairs: Iterable[Edge]) -> str:
        return self._listed([self.arc(*pair) for pair in pairs], "", self._most // 2)

    def cycle(self, points: Sequence[int]) -> str:
        return f"({self.points(points)})"

    def circuit(self, points: Sequence[int]) -> str:
        return f"[{self.points(points)}]"

    def path(self, points: Sequence[int]) -> str:
        return self._listed([self.names[point] for point in points], " → ", self._most // 2)

    def points(self, points: Sequence[int]) -> str:
        return self._listed([self.names[point] for point in points], " ", self._most)

    def reduction(self, a: int, b: int, basis: Ints) -> str:
        """An arc of the reduced matrix, worked out from M."""
        names, costs = self.names, self._matrix.costs
        new, old = int(basis[b]), int(basis[a])
        gained, lost = int(costs[a, new]), int(costs[a, old])
        cells = f"M[{names[a]},{names[new]}] − M[{names[a]},{names[old]}]"
        numbers = f"{self.value(gained)} − {self.term(lost)}"
        return f"{self.arc(a, b)} = {cells} = {numbers} = {self.value(gained - lost)}"

    def label(self, point: int) -> str:
        """A point's number, and the user's name for it where that says more."""
        origin = int(self._matrix.origin[point])
        label = self._matrix.problem.labels[origin]
        return self.names[point] + ("" if label == str(origin + 1) else f": {label}")

    def priced_edge(self, a: int, b: int) -> str:
        cost = int(self._matrix.costs[a, b])
        note = {-1: "\nK forces this edge.", 1: "\nK forbids this edge."}
        ends = f"From {self.label(a)} to {self.label(b)}"
        if self._matrix.units.split_huge(self._matrix.units.split(cost)[1])[0]:
            (own,) = self._matrix.costs_between(np.array([a]), np.array([b]))
            return f"{ends}\nM = {self.value(cost)}\nH stands for {own:.15g}."
        return f"{ends}\nM = {self.value(cost)}{note.get(self._matrix.units.split(cost)[0], '')}"

    @staticmethod
    def _listed(items: list[str], separator: str, most: int) -> str:
        if len(items) > most:
            items = [*items[: most // 2], "…", *items[-(most // 2) :]]
        return separator.join(items)

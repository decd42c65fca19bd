"""What a user adds to a trace: conditions to stop at, and bookmarks."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.errors import InputError
from engine.problem.knowledge import Knowledge
from engine.trace.details import Layer, member, word
from engine.trace.kinds import Kind

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
REASONS = [
    word(reason)
    for kind in Kind
    if kind.meaning.gives_reason
    for reason in kind.meaning.details or ()
]


@dataclass(frozen=True, kw_only=True)
class Condition:
    """Matches the events that meet every field given. Points count from 1.

    `cell` is (row, column) of a table. `point` matches a step's row, column or pivot, and any
    point of a kept cycle or a branch. `edge` matches a step along it, and each change that adds
    it to the circuits or removes it. `value` is a comparison, such as ("<", 0). A better tour is
    the kind "tour_improved".
    """

    kind: str | None = None
    table: str | None = None
    cell: tuple[int, int] | None = None
    point: int | None = None
    edge: tuple[int, int] | None = None
    reason: str | None = None
    cycle_class: str | None = None
    value: tuple[str, float] | None = None

    def __post_init__(self) -> None:
        for name, members in (("kind", Kind), ("table", Layer), ("cycle_class", Layer)):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, word(member(members, given, name.replace("_", " "))))
        for name in ("cell", "edge", "value"):
            if (given := getattr(self, name)) is not None:
                if len(given) != 2:
                    raise InputError(f"A condition's {name} has two parts, not {len(given)}.")
                object.__setattr__(self, name, tuple(given))
        if self.reason not in (None, *REASONS):
            raise InputError(f"Unknown reason {self.reason!r}. Choose from {', '.join(REASONS)}.")
        if not all(operator.index(point) >= 1 for point in self.points):
            raise InputError("Points count from 1.")
        if self.value and (self.value[0] not in COMPARISONS or not math.isfinite(self.value[1])):
            raise InputError(f"A value condition is one of {' '.join(COMPARISONS)} and a number.")

    @property
    def points(self) -> list[int]:
        """Every point that the condition names."""
        return [
            *(self.cell or ()),
            *(self.edge or ()),
            *([] if self.point is None else [self.point]),
        ]


@dataclass(frozen=True)
class Breakpoint:
    condition: Condition
    enabled: bool = True


@dataclass(frozen=True, order=True)
class Bookmark:
    event: int
    note: str = ""


@dataclass(frozen=True)
class Annotations:
    """`name` tells the run from others of its problem. `knowledge` holds the audit."""

    cursor: int = 0
    bookmarks: tuple[Bookmark, ...] = ()
    breakpoints: tuple[Breakpoint, ...] = ()
    name: str = ""
    knowledge: Knowledge | None = None

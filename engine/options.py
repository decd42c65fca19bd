"""What a run is asked to do."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from numbers import Real
from operator import index
from typing import Any, TypeVar

from engine.errors import InputError
from engine.phases import Mode, Phase
from engine.problem.whole_numbers import point_number, whole

_Choice = TypeVar("_Choice", bound=StrEnum)
Take = int | tuple[int, ...]  # a loser's event, or for one that has none, what it would have been


def _budget(default: int, meaning: str, least: int = 1) -> Any:
    return field(default=default, metadata={"meaning": meaning, "least": least})


@dataclass(frozen=True, kw_only=True)
class Options:
    """Budgets count work, so the same options always give the same events. `time_limit` cannot.

    `start` holds a tour, or circuits, of the user's points, counted from 1. Unless `start_phase`
    says otherwise, one circuit starts Phase 3 and several start Phase 1. `take` lists events that
    lost a choice, and are to win it. `kicks` and `seed` are for refine mode.
    """

    mode: Mode = Mode.PAPER
    start: tuple[tuple[int, ...], ...] | None = None
    start_phase: Phase | None = None
    time_limit: float | None = None
    take: tuple[Take, ...] = ()
    kicks: int | None = None
    seed: int = 0
    ring_width: int = _budget(500, "branches kept at each level of the ring patch")
    table_passes: int = _budget(100, "passes over the pivots in one table")
    catalogue_size: int = _budget(5_000, "cheapest cycles kept in a round's catalogue")
    tree_nodes: int = _budget(5_000, "nodes in a round's patching tree")
    exchange_cycles: int = _budget(300, "shortest cycles tried on each half in exchange mode")
    exhaustive_nodes: int = _budget(5_000_000, "nodes in the exhaustive search")
    event_budget: int = _budget(20_000_000, "events recorded in full detail", least=0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "mode", choose(Mode, self.mode, "mode"))
        if self.start is not None:
            object.__setattr__(self, "start", _circuits(self.start))
        if self.start_phase is not None:
            object.__setattr__(self, "start_phase", choose(Phase, self.start_phase, "phase"))
        if self.time_limit is not None:
            object.__setattr__(self, "time_limit", _seconds(self.time_limit))
        object.__setattr__(self, "take", _takes(self.take))
        least = {budget.name: budget.metadata["least"] for budget in BUDGETS} | {"seed": 0}
        for name, lowest in (least if self.kicks is None else least | {"kicks": 0}).items():
            object.__setattr__(self, name, _count(name, getattr(self, name), lowest))


LARGEST_BUDGET = 1_000_000_000  # Event numbers are 32-bit.
BUDGETS = [option for option in fields(Options) if option.metadata]


def keeping_choices(old: Options, new: Options) -> Options:
    """The new options, with the old choices if their events keep their numbers."""
    is_same_run = replace(new, mode=old.mode, time_limit=old.time_limit, take=old.take) == old
    is_same_run &= Mode.REFINE not in {old.mode} ^ {new.mode}
    return replace(new, take=old.take if is_same_run else ())


def _takes(given: Any) -> tuple[Take, ...]:
    try:
        return tuple(
            tuple(map(index, each)) if isinstance(each, list | tuple) else index(each)
            for each in (given if isinstance(given, Iterable) else [given])
        )
    except TypeError:
        raise InputError(f"`take` lists the numbers of events, not {given!r}.") from None


def _circuits(start: Any) -> tuple[tuple[int, ...], ...]:
    try:
        parts = list(start)
        is_tour = parts and all(isinstance(p, str) or not isinstance(p, Iterable) for p in parts)
        return tuple(tuple(map(point_number, part)) for part in ([parts] if is_tour else parts))
    except TypeError:
        raise InputError("The start must be a list of points, or a list of circuits.") from None


def _count(name: str, value: Any, least: int) -> int:
    if (number := whole(value)) is None or not least <= number <= LARGEST_BUDGET:
        raise InputError(
            f"The {name.replace('_', ' ')} must be a whole number from {least} to "
            f"{LARGEST_BUDGET:,}, not {value}."
        )
    return number


def _seconds(limit: Any) -> float:
    if not isinstance(limit, Real) or not 0 < float(limit) < math.inf:
        raise InputError(f"The time limit must be above 0 seconds, not {limit}.")
    return float(limit)


def choose(choices: type[_Choice], name: str, what: str) -> _Choice:
    try:
        return choices(name)
    except ValueError:
        raise InputError(f"Unknown {what} {name!r}. Choose from {', '.join(choices)}.") from None

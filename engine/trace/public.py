"""Events and states as users see them: points count from 1, and values are in the user's units.

A twin of the working matrix is numbered after the user's n points. Where a forced or forbidden
edge is part of a value, K counts at its numeric size.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import FINITE_LIMIT, Floats, Ints
from engine.options import Phase
from engine.problem.working import WorkingMatrix
from engine.terms.cycles import pairs_of
from engine.terms.permutations import circuits_of
from engine.trace.events import DETAILS, LAST_ARC, NONE, Kind, Record, word
from engine.trace.notation import LAYER_TITLES
from engine.trace.sentences import sentence
from engine.trace.state import State
from engine.trace.values import has_value, is_total


@dataclass(frozen=True, kw_only=True)
class Event:
    """One step of a run. A field that does not apply to its kind is None."""

    id: int
    kind: str
    phase: Phase
    cause: int | None
    text: str
    pivot: int | None = None
    row: int | None = None
    col: int | None = None
    value: float | None = None
    old_value: float | None = None
    reason: str | None = None
    cycle_class: str | None = None
    points: tuple[int, ...] | None = None
    removed: tuple[tuple[int, int], ...] | None = None
    added: tuple[tuple[int, int], ...] | None = None

    def as_dict(self) -> dict[str, Any]:
        """The fields that apply, and always `cause`."""
        return {name: v for name, v in vars(self).items() if v is not None or name == "cause"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Moment:
    """The run just after one event.

    `circuits` is the best tour, or before there is one, the derangement. In `w` a blank entry is
    NaN and in `p` it is 0; both are None where no table is being filled or none was recorded.
    """

    event: Event
    round: int
    circuits: tuple[tuple[int, ...], ...]
    value: float
    sigma: tuple[tuple[int, int], ...] | None
    reduced: Floats
    layer: str | None
    w: Floats | None
    p: Ints | None


def from_one(points: Iterable[int]) -> tuple[int, ...]:
    return tuple(point + 1 for point in points)


def edges_from_one(edges: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    return tuple((a + 1, b + 1) for a, b in edges)


def make_event(state: State) -> Event:
    record, trace = state.record, state.trace
    extras: dict[str, Any] = {}
    if record.kind in DETAILS:
        extras["reason"] = word(DETAILS[record.kind](record.detail))
    if record.kind <= LAST_ARC and record.link != NONE:
        extras["old_value"] = state.matrix.units.number(trace[record.link].value)
    if record.kind == Kind.CYCLE_FOUND and state.matching and state.layer is not None:
        extras["cycle_class"] = LAYER_TITLES[state.layer]
    if record.kind == Kind.PATCH_APPLIED:
        extras["removed"], extras["added"] = map(edges_from_one, trace.patch(record)[:2])
    has_cell = record.kind != Kind.TRIAL_STARTED and record.col != NONE
    return Event(
        id=record.id,
        kind=word(record.kind),
        phase=state.phase,
        cause=None if record.cause == NONE else record.cause,
        text=sentence(state),
        pivot=None if state.pivot is None else state.pivot + 1,
        row=None if record.row == NONE else record.row + 1,
        col=record.col + 1 if has_cell else None,
        value=_value(record, state.matrix),
        points=from_one(_points(state)) or None,
        **extras,
    )


def make_moment(state: State) -> Moment:
    matrix, table = state.matrix, state.table()
    shown = table if table and table.recorded else None
    return Moment(
        event=make_event(state),
        round=state.round_number,
        circuits=tuple(map(from_one, circuits_of(state.circuits))),
        value=matrix.units.number(matrix.net(matrix.total(state.circuits))),
        sigma=None if state.sigma is None else edges_from_one(pairs_of(state.sigma)),
        reduced=_numbers(state.reduced, matrix, np.inf),
        layer=LAYER_TITLES[table.layer] if table else None,
        w=_numbers(shown.w, matrix, np.nan) if shown else None,
        p=shown.p + 1 if shown else None,
    )


def _numbers(values: Ints, matrix: WorkingMatrix, infinite: float) -> Floats:
    return np.where(values >= FINITE_LIMIT, infinite, values / 10.0**matrix.units.decimals)


def _value(record: Record, matrix: WorkingMatrix) -> float | None:
    if not has_value(record.kind, record.detail) or abs(record.value) >= FINITE_LIMIT:
        return None
    total = is_total(record.kind, record.detail)
    return matrix.units.number(matrix.net(record.value) if total else record.value)


def _points(state: State) -> list[int]:
    record = state.record
    if record.kind == Kind.TOUR_IMPROVED:
        return circuits_of(state.circuits)[0]
    if record.kind == Kind.MATCHING_CHOSEN:
        return [point for pair in pairs_of(state.basis) for point in pair]
    if record.kind in (Kind.CYCLE_APPLIED, Kind.BRANCH_OPENED):
        return state.trace.path(record)
    return state.path

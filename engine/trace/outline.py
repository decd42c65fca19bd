"""The run's structure: steps to move by, its stages, and its value over time."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints
from engine.options import PHASES, Phase
from engine.trace.events import Kind, Layer, Record, TreeKind
from engine.trace.notation import LAYER_TITLES, PHASE_TITLES, TREE_TITLES, Notation
from engine.trace.state import State
from engine.trace.trace import Trace


class Stride(Enum):
    """A size of step, with the kinds of event that it stops at."""

    EVENT = ()
    PIVOT = (Kind.PIVOT_STARTED, Kind.TRIAL_STARTED, Kind.PATCH_APPLIED, Kind.TREE_STARTED)
    PASS = (Kind.PASS_STARTED, Kind.ROUND_STARTED, Kind.TREE_STARTED)
    PHASE = (Kind.PHASE_STARTED,)


def step(trace: Trace, at: int, stride: Stride, count: int) -> int:
    """The event `count` strides on from `at` (back, if negative), or the nearer end of the run."""
    last = len(trace) - 1
    if stride == Stride.EVENT:
        return min(max(at + count, 0), last)
    first, stop = (at + 1, last) if count > 0 else (0, at - 1)
    kinds = {*stride.value, Kind.PHASE_STARTED}
    direction = 1 if count > 0 else -1
    nearest = [trace.between(kind, first, stop)[::direction][: abs(count)] for kind in kinds]
    stops = np.sort(np.concatenate(nearest))[::direction]
    if len(stops) >= abs(count):
        return int(stops[abs(count) - 1])
    return last if count > 0 else 0


class PhaseSpan(NamedTuple):
    phase: Phase
    first: int
    last: int
    value: int  # of the derangement or tour that it leaves


def stages(trace: Trace) -> list[PhaseSpan]:
    events, values = value_history(trace)
    found = []
    for first in trace.ids(Kind.PHASE_STARTED).tolist():
        last = trace.end_of(first, Kind.PHASE_STARTED)
        value = int(values[events.searchsorted(last, "right") - 1])
        found.append(PhaseSpan(PHASES[trace[first].detail], first, last, value))
    return found


def value_history(trace: Trace) -> tuple[Ints, Ints]:
    """The events at which the derangement or the best tour got a new value, and those values."""
    tours = trace.ids(Kind.TOUR_IMPROVED)
    # After the first tour, a cycle applied changes only a matching.
    applied = trace.between(Kind.CYCLE_APPLIED, 0, int(tours[0]) if len(tours) else len(trace))
    events = np.sort(np.concatenate([trace.ids(Kind.PHASE_STARTED), applied, tours]))
    return events, trace.column("value")[events]


# For each kind of heading: the kinds listed under it, and the kinds that end it.
_SECTION = (Kind.TABLE_STARTED, Kind.TREE_STARTED, Kind.ROUND_STARTED, Kind.PHASE_STARTED)
_HEADINGS: dict[Kind, tuple[tuple[Kind, ...], tuple[Kind, ...]]] = {
    Kind.PHASE_STARTED: ((Kind.ROUND_STARTED,), (Kind.PHASE_STARTED,)),
    Kind.ROUND_STARTED: (
        (
            Kind.TRIAL_STARTED,
            Kind.TABLE_STARTED,
            Kind.TREE_STARTED,
            Kind.CYCLE_APPLIED,
            Kind.TOUR_IMPROVED,
        ),
        (Kind.ROUND_STARTED, Kind.PHASE_STARTED),
    ),
    Kind.TABLE_STARTED: ((Kind.PASS_STARTED,), _SECTION),
    Kind.PASS_STARTED: ((Kind.PIVOT_STARTED,), (Kind.PASS_STARTED, *_SECTION)),
}


def subheadings(trace: Trace, heading: Record | None) -> Ints:
    """The events listed directly under a heading of the outline, or at its top."""
    if heading is None:
        return np.concatenate([trace.ids(Kind.PHASE_STARTED), trace.ids(Kind.RUN_ENDED)])
    if heading.kind not in _HEADINGS:
        return np.empty(0, np.int32)
    listed, enders = _HEADINGS[heading.kind]
    last = trace.end_of(heading.id, *enders)
    return np.sort(np.concatenate([trace.between(kind, heading.id, last) for kind in listed]))


def has_subheadings(kind: Kind) -> bool:
    return kind in _HEADINGS


def heading_text(trace: Trace, event: int) -> str:
    state, notation = State(trace, event), Notation(trace.matrix)
    record = state.record
    match record.kind:
        case Kind.PHASE_STARTED:
            return PHASE_TITLES[state.phase]
        case Kind.ROUND_STARTED:
            return f"Round {state.round_number}, from {notation.total(record.value)}"
        case Kind.TRIAL_STARTED:
            return f"Trial {record.col + 1}"
        case Kind.TABLE_STARTED:
            return f"Search for {LAYER_TITLES[Layer(record.detail)]} cycles"
        case Kind.PASS_STARTED:
            return f"Pass {record.value}"
        case Kind.PIVOT_STARTED:
            return f"j = {notation.names[record.via]}"
        case Kind.TREE_STARTED:
            return TREE_TITLES[TreeKind(record.detail)]
        case Kind.CYCLE_APPLIED:
            return f"Apply {notation.cycle(trace.path(record))}"
        case Kind.TOUR_IMPROVED:
            return f"Tour of value {notation.total(record.value)}"
        case _:
            return "End"

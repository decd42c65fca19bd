"""Checks that a trace read from disk is one that the views can replay."""

from collections.abc import Callable

import numpy as np

from engine.arrays import INF, Bools, Ints
from engine.options import PHASES, Phase
from engine.terms.permutations import circuits_of
from engine.trace.events import (
    DETAILS,
    FIELD_NAMES,
    LAST_ARC,
    LAST_STEP,
    LAST_WRITE,
    NONE,
    Branch,
    CycleStatus,
    Kind,
    Layer,
)
from engine.trace.trace import Trace

_CHUNK = 1 << 18
_DETAIL_COUNTS = np.ones(256, np.int16)
_DETAIL_COUNTS[list(DETAILS)] = [max(members) + 1 for members in DETAILS.values()]
_DETAIL_COUNTS[Kind.PHASE_STARTED] = len(PHASES)
_DETAIL_COUNTS[len(Kind) :] = 0
_WHOLE_DERANGEMENTS = (
    Kind.PHASE_STARTED,
    Kind.ROUND_STARTED,
    Kind.MATCHING_CHOSEN,
    Kind.TOUR_IMPROVED,
    Kind.PATCH_APPLIED,
)


def check_trace(trace: Trace, pulse: Callable[[], object]) -> None:
    """Raises ValueError at the first fault. `pulse` is called now and then."""
    points, starts = trace.side_array
    if (
        (np.diff(starts) < 1).any()
        or points.min(initial=0) < 0
        or points.max(initial=0) >= trace.matrix.size
    ):
        raise ValueError("a list of points is empty or out of range")
    if trace.column("kind")[0] != Kind.PHASE_STARTED:
        raise ValueError("it does not begin with a phase")
    for start in range(0, len(trace), _CHUNK):
        _check_fields(trace, start)
        pulse()
    for kind in _WHOLE_DERANGEMENTS:
        for event in trace.ids(kind).tolist():
            _check_derangement(trace, event)
        pulse()
    _check_lists(trace)
    _check_setting(trace)


def _require(good: Bools, events: Ints, what: str) -> None:
    if not good.all():
        raise ValueError(f"event {events[good.argmin()]} has an impossible {what}")


def _check_fields(trace: Trace, start: int) -> None:
    kind, detail, row, col, via, value, cause, link = (
        trace.column(name)[start : start + _CHUNK] for name in FIELD_NAMES
    )
    ids, size = np.arange(start, start + len(kind), dtype=np.int32), trace.matrix.size
    _require(detail < _DETAIL_COUNTS.take(kind), ids, "kind or detail")
    _require((detail > 0) | (kind != int(Kind.ARC_NOT_ALLOWED)), ids, "reason")
    is_step, is_arc = kind <= int(LAST_STEP), kind <= int(LAST_ARC)
    for points, needed in ((row, is_step), (col, is_step), (via, is_arc)):
        _require((points >= NONE + needed.view(np.int8)) & (points < size), ids, "point")
    _require((value >= -4 * INF) & (value <= 4 * INF), ids, "value")
    _require((cause < ids) & ((cause >= 0) | (ids == 0)) & (cause >= NONE), ids, "cause")
    _require(
        (link >= NONE) & (link < np.where(is_arc, ids, len(trace.side_array[1]) - 1)), ids, "link"
    )
    # A step that extends a path goes on from where that path ended.
    extends = is_step & (trace.column("kind").take(cause) <= int(LAST_WRITE))
    extends &= is_arc | (link == NONE)  # A kept cycle may outlive the steps that led to it.
    end = trace.column("col").take(cause)
    _require(~extends | (end == via) | (end == row), ids, "path")


def _check_derangement(trace: Trace, event: int) -> None:
    record, size = trace[event], trace.matrix.size
    stored = trace.stored(record)
    successors = stored[-size:]
    extra = len(stored) - size
    good = (extra % 4 == 0 if record.kind == Kind.PATCH_APPLIED else not extra) and np.array_equal(
        np.sort(successors), np.arange(size)
    )
    if good and record.kind == Kind.MATCHING_CHOSEN:
        good = np.array_equal(successors[successors], np.arange(size))
    if good and record.kind == Kind.TOUR_IMPROVED:
        good = len(circuits_of(successors)) == 1
    if not good or trace.matrix.total(successors) != record.value:
        raise ValueError(f"event {event} does not hold circuits of its value")


def _check_lists(trace: Trace) -> None:
    """Cycles and joins need their points."""
    starts, link, detail = trace.side_array[1], trace.column("link"), trace.column("detail")
    found, applied, nodes = map(
        trace.ids, (Kind.CYCLE_FOUND, Kind.CYCLE_APPLIED, Kind.BRANCH_OPENED)
    )
    joins = nodes[detail[nodes] == int(Branch.JOIN)]
    cycles = (
        found[detail[found] <= int(CycleStatus.NEW)],
        applied,
        nodes[np.isin(detail[nodes], (Branch.CYCLE, Branch.EXCHANGE))],
    )
    for events, least, most in ((np.concatenate(cycles), 2, trace.matrix.size), (joins, 4, 4)):
        lengths = starts[link[events] + 1] - starts[link[events]]
        _require((link[events] != NONE) & (least <= lengths) & (lengths <= most), events, "list")


def _check_setting(trace: Trace) -> None:
    """Tables and nodes appear only where the phase gives them a meaning."""
    for event in trace.ids(Kind.TABLE_STARTED).tolist():
        if (trace[event].detail == Layer.NEGATIVE) != (trace.phase_at(event) == Phase.PHASE2):
            raise ValueError(f"event {event} starts a table that its phase does not have")
    nodes, trees = trace.ids(Kind.BRANCH_OPENED), trace.ids(Kind.TREE_STARTED)
    parents = trace.column("cause")[nodes]
    in_a_tree = np.isin(trace.column("kind")[parents], (Kind.BRANCH_OPENED, Kind.TREE_STARTED))
    _require(
        in_a_tree & (trees.searchsorted(nodes) == trees.searchsorted(parents, "right")),
        nodes,
        "parent",
    )

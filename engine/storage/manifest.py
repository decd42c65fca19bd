"""The part of a trace file that is JSON."""

from dataclasses import asdict
from operator import index
from typing import Any

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats import native
from engine.options import Options
from engine.problem.limits import check_size
from engine.problem.units import Units
from engine.problem.working import WorkingMatrix
from engine.trace.annotations import Annotations, Bookmark, Breakpoint, Condition
from engine.trace.trace import Excerpt, Trace

VERSION = 1

Manifest = dict[str, Any]


def describe(trace: Trace, annotations: Annotations) -> Manifest:
    return {
        "version": VERSION,
        "events": len(trace),
        "lists": len(trace.side_array[1]) - 1,
        "problem": native.describe(trace.matrix.problem),
        # Stored, not derived, so that a later way of choosing them cannot change old values.
        "units": asdict(trace.matrix.units),
        "options": asdict(trace.options),
        "excerpt": trace.excerpt and trace.excerpt._asdict(),
        **asdict(annotations),
    }


def check_version(head: Manifest) -> None:
    if index(head["version"]) > VERSION:
        raise InputError(
            f"The trace has format version {head['version']}, and this Tourscope reads up to "
            f"version {VERSION}. Open it with a newer Tourscope."
        )
    if head["version"] < 1:
        raise ValueError(f"there is no version {head['version']}")


def sizes(head: Manifest) -> tuple[int, int]:
    """The numbers of points and of events."""
    check_size(n := len(head["problem"]["labels"]))
    if not 0 < index(head["events"]) < 2**31:
        raise ValueError(f"it cannot hold {head['events']} events")
    return n, head["events"]


def empty_trace(head: Manifest, costs: Floats) -> Trace:
    matrix = WorkingMatrix(native.from_document(head["problem"], costs), Units(**head["units"]))
    excerpt = head["excerpt"] and Excerpt(**{k: index(v) for k, v in head["excerpt"].items()})
    return Trace(matrix, Options(**head["options"]), excerpt or None)


def annotations(head: Manifest, trace: Trace) -> Annotations:
    bookmarks = tuple(
        Bookmark(index(mark["event"]), str(mark["note"])) for mark in head["bookmarks"]
    )
    breakpoints = tuple(
        Breakpoint(Condition(**stop["condition"]), bool(stop["enabled"]))
        for stop in head["breakpoints"]
    )
    for point in (point for stop in breakpoints for point in stop.condition.points):
        trace.matrix.check_point(point)
    for event in (index(head["cursor"]), *(mark.event for mark in bookmarks)):
        if not 0 <= event < len(trace):
            raise ValueError(f"there is no event {event}")
    return Annotations(head["cursor"], bookmarks, breakpoints)

"""The part of a trace file that is JSON."""

from dataclasses import asdict
from operator import index

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats import native
from engine.options import Options
from engine.problem.limits import check_size
from engine.problem.problem import printable
from engine.problem.units import Units
from engine.problem.working import WorkingMatrix
from engine.storage import saved_knowledge
from engine.storage.migrations import VERSION, Manifest
from engine.trace.annotations import Annotations, Bookmark, Breakpoint, Condition
from engine.trace.details import word
from engine.trace.kinds import KIND_BY_CODE, Kind
from engine.trace.trace import Excerpt, Trace


def describe(trace: Trace, annotations: Annotations) -> Manifest:
    codes = trace.column("kind").tobytes()
    return {
        "version": VERSION,
        "events": len(trace),
        "lists": len(trace.side_array[1]) - 1,
        "problem": native.describe(trace.matrix.problem),
        # Stored, not derived, so that a later way of choosing them cannot change old values.
        "units": asdict(trace.matrix.units),
        "options": asdict(trace.options),
        "excerpt": trace.excerpt and trace.excerpt._asdict(),
        "kinds": {word(kind): kind.value for kind in Kind if kind.value in codes},
        "name": annotations.name,
        "cursor": annotations.cursor,
        "bookmarks": list(map(asdict, annotations.bookmarks)),
        "breakpoints": list(map(asdict, annotations.breakpoints)),
        "knowledge": annotations.knowledge and saved_knowledge.to_json(annotations.knowledge),
    }


def check_kinds(head: Manifest) -> None:
    """A kind that a later release has added is no damage."""
    for name, code in head["kinds"].items():
        if code not in KIND_BY_CODE or word(KIND_BY_CODE[code]) != name:
            raise InputError(
                f"The trace holds events of the kind {name!r}, which this Tourscope does not know. "
                "Open it with a newer Tourscope."
            )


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
    known = (
        None if head["knowledge"] is None else saved_knowledge.from_json(head["knowledge"], trace)
    )
    return Annotations(head["cursor"], bookmarks, breakpoints, printable(head["name"]), known)

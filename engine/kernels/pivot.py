"""One pivot of the modified Floyd–Warshall search, which `algorithm/table_search.py` explains."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import INF, Bools, Ints
from engine.kernels.compiler import entry, kernel
from engine.kernels.path_rules import (
    ALLOWED,
    HANDED_OVER,
    last_place_handed_over,
    no_edge_twice,
    once_per_pair,
)
from engine.kernels.paths import Paths, extend, read
from engine.trace.details import CycleStatus, Layer
from engine.trace.events import FIELDS, NONE
from engine.trace.kinds import Kind

_UPDATED, _REFUSED = int(Kind.ENTRY_UPDATED), int(Kind.ARC_NOT_ALLOWED)
_FOUND, _NO_ROOM = int(Kind.CYCLE_FOUND), int(CycleStatus.NO_ROOM)
_NEGATIVE = int(Layer.NEGATIVE)


class Entries(NamedTuple):
    """n × n paths: each one's value, its prefix in the pool, its last point but one, its event."""

    value: Ints
    prefix: Ints
    via: Ints
    event: Ints


def blank_entries(size: int, bound: int) -> Entries:
    # A blank holds the bound, so one comparison tests both w < B and w < W[i,k].
    shape = size, size
    value, event = np.full(shape, bound, np.int64), np.full(shape, NONE, np.int32)
    return Entries(value, np.zeros(shape, np.int32), np.zeros(shape, np.int16), event)


class Table(NamedTuple):
    """One layer of a search of D⁻¹M⁻. `successor` is D, or σ."""

    layer: int
    hands_over: bool
    arcs: Ints
    successor: Ints
    predecessor: Ints
    entries: Entries
    handed: Entries  # what the next layer starts from
    changed: Bools  # [j, i], so that a pivot reads one row


class Ceiling(NamedTuple):
    """The worst cycle that a full catalogue keeps. Its length is 0 unless lengths rank first."""

    length: int = 0
    value: int = INF


class Sheet(NamedTuple):
    """Where a pivot writes its results, and its notes on the row in hand."""

    events: NDArray[Any]  # one for each step
    cycle_points: Ints  # end to end
    cycle_bounds: Ints  # where each starts, and where the last ends
    cycle_values: Ints
    cycle_steps: Ints
    columns: Ints
    path: Ints
    place: Ints


def blank_sheet(size: int) -> Sheet:
    """With room for a step in every cell. Pages that are never written cost no memory."""
    events, points = np.empty(size * size, FIELDS), np.empty(size * size, np.int16)
    bounds, values, steps = np.zeros((3, size + 1), np.int64)
    # numba tests every signed index for a negative value.
    columns, path, place = np.zeros((3, size + 1), np.uint16)
    return Sheet(events, points, bounds, values, steps, *map(np.asarray, (columns, path, place)))


def _sample() -> tuple[Any, ...]:
    entries, points, rows = blank_entries(2, 0), np.zeros(2, np.int64), np.zeros(2, np.int32)
    table = Table(0, True, entries.value, points, points, entries, entries, np.zeros((2, 2), bool))
    paths = Paths(np.zeros(2, np.int16), np.zeros((2, 2), np.int16), rows)
    return table, 0, paths, rows, Ceiling(), blank_sheet(2), 0, True


@entry(_sample)
def pivot(
    table: Table,
    j: int,
    paths: Paths,
    free_rows: Ints,
    ceiling: Ceiling,
    sheet: Sheet,
    first_event: int,
    recording: bool,
) -> tuple[int, int, int]:
    """Extend each entry (i j) that has changed by every arc (j k).

    Returns the numbers of steps weighed, of cycles below the ceiling, and of free rows taken.
    """
    entries, steps, cycles, taken = table.entries, 0, 0, 0
    for i in range(len(table.arcs)):
        if not table.changed[j, i]:
            continue
        table.changed[j, i] = False
        count = _lowered_columns(entries.value[i], j, table.arcs[j], sheet.columns)
        if not count:
            continue
        row = free_rows[taken]
        taken += 1
        extend(paths, entries.prefix[i, j], j, row)
        length = read(paths, row, sheet.path)
        _mark_places(sheet.path, length, sheet.place)

        so_far, cause = entries.value[i, j], entries.event[i, j]
        last_handed = 0
        if table.hands_over:
            last_handed = last_place_handed_over(sheet.place, table.successor, i, table.layer)
        for k in sheet.columns[:count]:
            w = so_far + table.arcs[j, k]
            if table.layer == _NEGATIVE:
                refusal = no_edge_twice(sheet.place, table.successor, table.predecessor[j], k)
            else:
                refusal = once_per_pair(sheet.place, table.successor, k, last_handed)
            if recording:
                _note_step(sheet.events[steps], refusal, i, j, k, w, cause, entries.event[i, k])
            if refusal == ALLOWED and k != i:
                entries.value[i, k], entries.prefix[i, k] = w, row
                entries.event[i, k] = first_event + steps
                table.changed[k, i] = True
            elif refusal == ALLOWED and _is_below(ceiling, length, w):
                _note_cycle(sheet, cycles, length, w, steps)
                cycles += 1
            elif refusal == HANDED_OVER and w < table.handed.value[i, k]:
                table.handed.value[i, k], table.handed.prefix[i, k] = w, row
                table.handed.via[i, k], table.handed.event[i, k] = j, cause
            steps += 1
        _clear_places(sheet.path, length, sheet.place)
    return steps, cycles, taken


@kernel
def _lowered_columns(values: Ints, j: int, arcs: Ints, columns: Ints) -> int:
    """List each k for which W[i,j] + R[j,k] is below both the bound and W[i,k], and count them."""
    so_far, count = values[j], 0
    for k in range(len(values)):
        if so_far + arcs[k] < values[k]:
            columns[count] = k
            count += 1
    return count


@kernel
def _mark_places(path: Ints, length: int, place: Ints) -> None:
    for index in range(length):
        place[path[index]] = index + 1


@kernel
def _clear_places(path: Ints, length: int, place: Ints) -> None:
    for index in range(length):
        place[path[index]] = 0


@kernel
def _is_below(ceiling: Ceiling, length: int, value: int) -> bool:
    if ceiling.length and length != ceiling.length:
        return length < ceiling.length
    return value < ceiling.value


@kernel
def _note_cycle(sheet: Sheet, cycle: int, length: int, value: int, step: int) -> None:
    start = sheet.cycle_bounds[cycle]
    for index in range(length):
        sheet.cycle_points[start + index] = sheet.path[index]
    sheet.cycle_bounds[cycle + 1] = start + length
    sheet.cycle_values[cycle], sheet.cycle_steps[cycle] = value, step


@kernel
def _note_step(
    event: Any, refusal: int, i: int, j: int, k: int, w: int, cause: int, replaced: int
) -> None:
    """A cycle stays marked as having no room, unless it goes on to the catalogue."""
    if refusal != ALLOWED:
        event["kind"], event["detail"] = _REFUSED, refusal
    elif k == i:
        event["kind"], event["detail"] = _FOUND, _NO_ROOM
    else:
        event["kind"], event["detail"] = _UPDATED, 0
    event["row"], event["via"], event["col"], event["value"] = i, j, k, w
    event["cause"], event["link"] = cause, replaced

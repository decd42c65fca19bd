"""Tables made of lists: of rows, of columns, or one long list."""

import math
import re
from typing import Any

from engine.errors import InputError
from engine.formats.containers.documents.fields import (
    as_cell,
    as_label,
    counts_from_zero,
    has_pair,
    is_list_of,
    is_row,
    means,
)
from engine.formats.containers.documents.found import CORNER, Found, Node, Rank, matrix, table
from engine.formats.containers.documents.records import record_tables
from engine.formats.containers.documents.routing import is_response, service_matrix
from engine.formats.reading import Form
from engine.formats.sheet import Cell

_COSTS = re.compile(r"(travel_?)?(dist|distance|duration|time|cost|weight)s?(_?matrix)?", re.I)
_EDGES = re.compile(r"(weighted_?)?(edge|arc|link)s?(_?list)?", re.I)


def rows(node: Node) -> list[Found]:
    """A list of rows, or a dict of them by name."""
    keys = list(node.value) if isinstance(node.value, dict) else []
    items = list(node.value.values()) if keys else node.value
    if not (all(map(is_row, items)) and any(items)):
        return []
    if len(items) == 1 and len(items[0]) > 3 and not is_response(node.siblings):
        return []
    count, widths = len(items), set(map(len, items))
    square = count == max(widths)
    if keys:
        numeric = all(not isinstance(cell, str) for row in items for cell in row[:3])
        if not numeric or len(widths) > 1:
            return []
        if has_pair(keys) and not (square and not any(items[i][i] for i in range(count))):
            return []  # They are columns.
    cells = _cells(items)
    if not keys and (frame := _data_frame(node, cells)):
        return [frame]
    if _COSTS.fullmatch(node.key) and is_response(node.siblings):
        return [Found(node.path, service_matrix(node, node.path, cells), Rank.COSTS)]
    if widths == {3} and _EDGES.fullmatch(node.key) and not (square and cells[1][1] == 0):
        return [Found(node.path, table(cells, ["from", "to", "cost"]), Rank.LIST)]
    if square:
        return [Found(node.path, matrix(cells, keys or node.names(count), None), Rank.COSTS)]
    has_words = any(isinstance(cell, str) for cell in items[0])
    if _COSTS.fullmatch(node.key) and len(widths) == 1 and widths != {3} and not has_words:
        return [Found(node.path, table(cells, down=keys, form=Form.MATRIX), Rank.LIST)]
    names = keys or (node.names(count) if widths == {2} and not has_words else [])
    if not keys and all(map(str.isdecimal, names)):
        names = []
    return [Found(node.path, table(cells, down=names), Rank.LIST)]


def parallel(node: Node) -> list[Found]:
    """Columns as lists of one length, such as x and y."""
    if not isinstance(node.value, dict):
        return []
    lists = {key: value for key, value in node.value.items() if is_row(value) and value}
    for length in dict.fromkeys(map(len, lists.values())):
        columns = {key: value for key, value in lists.items() if len(value) == length}
        if has_pair(columns):
            records = [
                dict(zip(columns, r, strict=True)) for r in zip(*columns.values(), strict=True)
            ]
            return record_tables(node.path, records)
    axes = {k: v for k, v in lists.items() if means(k, "x", "y", "latitude", "longitude")}
    if has_pair(axes):
        lengths = ", ".join(f"{key} has {len(value):,}" for key, value in axes.items())
        raise InputError(f"The lists of coordinates differ in length: {lengths}.")
    return []


def flat_square(node: Node) -> list[Found]:
    """n² costs in one list, known by the empty diagonal that they then have."""
    values = node.value
    n = math.isqrt(len(values))
    if not is_row(values) or n < 3 or n * n != len(values):
        return []
    if not (set(values[:: n + 1]) <= {0, None, math.inf} and any(values)):
        return []
    cells = _cells([values[start : start + n] for start in range(0, n * n, n)])
    sheet = matrix(cells, node.names(n))
    sheet.report.note(f"A list of {n * n:,} values is read as {n} rows.")
    return [Found(node.path, sheet, Rank.COSTS if _COSTS.fullmatch(node.key) else Rank.UNLIKELY)]


def _cells(items: list[list[Any]]) -> list[list[Cell]]:
    """A null is no edge among costs, and a blank among names."""
    named = any(row and isinstance(row[0], str) for row in items)
    return [
        row
        if is_list_of(float, row)
        else [as_cell(v, "" if named and not c else math.inf) for c, v in enumerate(row)]
        for row in items
    ]


def _data_frame(node: Node, cells: list[list[Cell]]) -> Found | None:
    """Rows beside their `columns` and `index`, as in pandas' orient "split"."""
    columns, index = node.siblings.get("columns"), node.siblings.get("index")
    if not is_row(columns) or len(columns) != len(cells[0]) or counts_from_zero(columns):
        return None
    across = list(map(as_label, columns))
    down = list(map(as_label, index)) if is_row(index) and len(index) == len(cells) else []
    down = [] if counts_from_zero(down) else down
    is_matrix = len(across) == len(cells) and (set(down) == set(across) or not has_pair(across))
    header = [CORNER if is_matrix else "name"] * bool(down) + across
    return Found(node.path, table(cells, header, down), Rank.COSTS if is_matrix else Rank.LIST)

"""The matrices that routing services send."""

import math
import re
from collections.abc import Sequence
from typing import Any

from engine.errors import InputError
from engine.formats.containers.documents.fields import (
    as_cell,
    as_label,
    is_list_of,
    is_row,
    means,
)
from engine.formats.containers.documents.found import CORNER, Found, Node, Rank, matrix, table
from engine.formats.containers.documents.records import Record, field_names, flatten, records_sheet
from engine.formats.reading import Form
from engine.formats.sheet import Cell, Sheet

_ENDS = ("originIndex", "destinationIndex")
_ROUTED = (0, 3)  # HERE's codes for a route, and for one that breaks a restriction


def is_response(fields: dict[str, Any]) -> bool:
    return fields.get("code") == "Ok" or ("sources" in fields and _targets(fields) is not None)


def service_matrix(node: Node, path: str, rows: Sequence[Sequence[Cell]]) -> Sheet:
    """Its rows are origins and its columns destinations, which need not be the same places."""
    names, across = node.names(len(rows)), node.siblings.get("destination_addresses")
    if names and is_row(across) and len(across) == len(rows[0]):
        return table(rows, [CORNER, *across], names, Form.MATRIX)
    sheet = matrix(rows, names if len(rows) == len(rows[0]) else [])
    sources, targets = _positions(node.siblings.get("sources")), _positions(_targets(node.siblings))
    if sources and len(sources) == len(targets) and sources != targets:
        sheet.report.doubt(f"The sources of {path} differ from its destinations, but are used.")
    return sheet


def measures(edges: Sequence[Record], or_any: bool = False) -> list[str]:
    """The fields named like a cost; failing those, `or_any` that holds numbers."""
    fields = [
        field
        for field in field_names(edges)
        if field not in ("from", "to") and any(_is_amount(edge.get(field)) for edge in edges)
    ]
    named = [field for field in fields if means(field, "measure")]
    named.sort(key=lambda field: not re.search("weight|dist|length", field, re.I))
    return named or (fields if or_any else [])


def grid_of_objects(node: Node) -> list[Found]:
    """Each cell an object, in rows that are lists (Valhalla) or hold `elements` (Google)."""
    if not isinstance(node.value, list):
        return []
    grid: list[Any] = [row.get("elements") if isinstance(row, dict) else row for row in node.value]
    if not all(isinstance(row, list) and {*map(type, row)} <= {dict, type(None)} for row in grid):
        return []
    # Amazon gives a cost of 0 beside its Error.
    grid = [[flatten(c) if c and "Error" not in c else {} for c in row] for row in grid]
    found = []
    for measure in measures([cell for row in grid for cell in row]):
        rows = [[as_cell(cell.get(measure)) for cell in row] for row in grid]
        path = node.below(measure)
        found.append(Found(path, service_matrix(node, path, rows), Rank.COSTS))
    return found


def flat_matrices(node: Node) -> list[Found]:
    """HERE gives each matrix as one list, row after row."""
    match node.value:
        case {"numOrigins": float(height), "numDestinations": float(width)}:
            lists = {k: v for k, v in node.value.items() if is_row(v) and v}
        case _:
            return []
    for key, values in lists.items():
        if len(values) != height * width or not width.is_integer() or width < 1:
            raise InputError(f"{key} has {len(values):,} values, not {height:g}×{width:g}.")
    codes, step, found = lists.pop("errorCodes", None), int(width), []
    for key, values in lists.items():
        pairs = zip(values, codes or [0] * len(values), strict=True)
        cells = [as_cell(value) if code in _ROUTED else math.inf for value, code in pairs]
        sheet = matrix([cells[start : start + step] for start in range(0, len(cells), step)], [])
        if codes and any(codes):
            sheet.report.note("A pair whose error code says that it has no route is no edge.")
        if codes and 3 in codes:
            sheet.report.doubt("Some routes break a restriction (error code 3), but are used.")
        found.append(Found(node.below(key), sheet, Rank.COSTS))
    return found


def indexed_routes(node: Node) -> list[Found]:
    """Google Routes and TomTom give a record for each pair. Google leaves out whatever is 0."""
    if not is_list_of(dict, node.value):
        return []
    fields = set(field_names(node.value))
    if not (fields >= set(_ENDS) and fields & {"condition", "status", "routeSummary"}):
        return []
    routes = list(map(flatten, node.value))
    names = [name for name in measures(routes) if "delay" not in name.lower() and "." not in name]
    edges = [
        {end: as_label(route.get(end, 0.0)) for end in _ENDS}
        | {name: route.get(name, 0.0) if _exists(route, names) else None for name in names}
        for route in routes
    ]
    origins, destinations = ({edge[end] for edge in edges} for end in _ENDS)
    if len(origins) != len(destinations):
        raise InputError(
            f"A matrix must be square, but this has {len(origins):,} origins and "
            f"{len(destinations):,} destinations."
        )
    return [Found(node.path, records_sheet(edges, Form.ARCS), Rank.COSTS)]


def _exists(route: Record, names: list[str]) -> bool:
    if route.get("status.code") or route.get("condition") == "ROUTE_NOT_FOUND":
        return False
    return route.get("condition") == "ROUTE_EXISTS" or any(name in route for name in names)


def _is_amount(value: Any) -> bool:
    if isinstance(value, str):
        return value[:1].isdigit() and not re.search(r"\d-\d", value)  # not a date
    return isinstance(value, float)


def _targets(fields: dict[str, Any]) -> Any:
    return fields.get("destinations", fields.get("targets"))


def _positions(places: Any) -> list[Any]:
    if not is_list_of(dict, places):
        return []
    return [place.get("location") or [place.get("lat"), place.get("lon")] for place in places]

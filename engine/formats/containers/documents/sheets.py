"""Searches a document for tables, and offers the likeliest as sheets."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from engine.errors import InputError
from engine.formats.containers.documents import arrays, graphs, records, routing
from engine.formats.containers.documents.fields import POSITIONS, has_pair, is_scalar
from engine.formats.containers.documents.found import Found, Node, Rank
from engine.formats.containers.maps.geojson import geojson_sheet, is_geojson
from engine.formats.sheet import Sheet, Sheets

_DEEPEST = 8
_DEPOT = re.compile(r"(depot|start|home|origin|warehouse|hub)s?(_?(loc|pos|point|coord)\w*)?", re.I)


def document_sheets(document: Any) -> Sheets:
    """Its tables of costs by their paths; failing any, its other tables."""
    if not (found := find_tables(document)):
        raise InputError("The JSON holds no matrix, list of points or list of edges.")
    return as_sheets(found)


def find_tables(document: Any) -> list[Found]:
    try:
        found = list(_search(Node(document, "", "", {}), 0))
    except RecursionError:
        raise InputError("The data is nested too deeply.") from None
    return sorted(found, key=_standing)


def as_sheets(found: list[Found]) -> Sheets:
    chosen = [table for table in found if _standing(table) == _standing(found[0])]
    others = [table.path for table in found[len(chosen) :] if table.rank != Rank.UNLIKELY]
    for table in chosen if others else []:
        table.sheet.report.note(f"Left out: {', '.join(others[:8])}{', …' * (len(others) > 8)}.")
    return {table.path or "top": partial(replace, table.sheet) for table in chosen}


def _standing(table: Found) -> tuple[bool, bool, Rank]:
    # Two points, as [x, y] each, make a square too.
    is_tiny = len(table.sheet.rows) <= 2 and table.sheet.form is None
    return table.rank == Rank.UNLIKELY, is_tiny, table.rank


def _geojson(node: Node) -> list[Found]:
    if not is_geojson(node.value):
        return []
    path = node.below("features") if "features" in node.value else node.path
    return [Found(path, geojson_sheet(node.value), Rank.LIST)]


# The first that finds a table in a value accounts for all of it, so the most specific come first.
_FINDERS = (
    _geojson,
    routing.flat_matrices,
    routing.indexed_routes,
    routing.grid_of_objects,
    graphs.dict_of_dicts,
    graphs.adjacency_lists,
    arrays.rows,
    arrays.flat_square,
    records.records,
)


def _search(node: Node, depth: int) -> Iterator[Found]:
    value = node.value
    if depth > _DEEPEST or is_scalar(value) or not value:
        return
    found = next(filter(None, (finder(node) for finder in _FINDERS)), [])
    for table in found:
        if table.rank == Rank.LIST:
            _doubt_depot(node, table.sheet)
    yield from found
    if found:
        return
    yield from arrays.parallel(node)
    yield from (graph := graphs.node_link(node))
    done = ("nodes", "links", "edges") if graph else ("schema",)  # pandas' list of its columns
    siblings = value if isinstance(value, dict) else {}
    for key, item in siblings.items() or enumerate(value):
        if not is_scalar(item) and key not in done:
            yield from _search(Node(item, node.below(str(key)), str(key), siblings), depth + 1)


def _doubt_depot(node: Node, sheet: Sheet) -> None:
    """A depot is often kept apart from the stops, and a tour without it is another tour."""
    for key, value in node.siblings.items():
        if key == node.key or is_scalar(value) or not _DEPOT.fullmatch(key):
            continue
        place = value[0] if isinstance(value, list) and value and not is_scalar(value[0]) else value
        fields = records.flatten(place) if isinstance(place, dict) else {}
        is_pair = isinstance(place, list) and len(place) == 2
        if is_pair or has_pair(fields, POSITIONS) or records.position_field([fields]):
            sheet.report.doubt(f"{key!r} stands apart from {node.key!r}, and is left out.")

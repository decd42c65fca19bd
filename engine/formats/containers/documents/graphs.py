"""Costs kept by the names of their ends: dicts of dicts, adjacency lists and node-link data."""

import math
from typing import Any

from engine.formats.containers.documents.fields import (
    ENDS,
    POSITIONS,
    as_cell,
    as_label,
    counts_from_zero,
    has_pair,
    is_flat,
    is_list_of,
    is_row,
    is_scalar,
    means,
    own_name,
)
from engine.formats.containers.documents.found import Found, Node, Rank, matrix
from engine.formats.containers.documents.records import (
    Record,
    field_names,
    flatten,
    position_field,
    record_tables,
    records_sheet,
)
from engine.formats.containers.documents.routing import measures
from engine.formats.reading import Form
from engine.problem.limits import check_size


def dict_of_dicts(node: Node) -> list[Found]:
    """The outer key is from, and the inner key is to. Objects give a matrix for each measure."""
    if not isinstance(node.value, dict) or not is_list_of(dict, items := [*node.value.values()]):
        return []
    inner = field_names(items)
    if not set(inner) & set(node.value) or _is_numbered_pairs(node.value, inner):
        return []
    names = list(dict.fromkeys([*node.value, *inner]))
    items += [{}] * (len(names) - len(items))
    if all(is_flat(item.values()) for item in items):
        check_size(len(names))
        rows = [[as_cell(item.get(name, "")) for name in names] for item in items]
        return [Found(node.path, matrix(rows, names, None), Rank.COSTS)]
    items = [{k: flatten(v) for k, v in item.items() if isinstance(v, dict)} for item in items]
    found = []
    for measure in measures([edge for item in items for edge in item.values()], or_any=True):
        check_size(len(names))
        rows = [
            [as_cell(item[n].get(measure)) if n in item else "" for n in names] for item in items
        ]
        found.append(Found(node.below(measure), sheet := matrix(rows, names), Rank.COSTS))
        pairs = zip(names, items, strict=True)
        lacking = [(a, b) for a, item in pairs for b in item if a != b and measure not in item[b]]
        for a, b in lacking[:1]:
            sheet.report.doubt(f"An edge with no {measure}, such as {a}-{b}, is read as no edge.")
    return found


def adjacency_lists(node: Node) -> list[Found]:
    """Origins, each with its destinations and their costs."""
    if isinstance(node.value, dict):
        origins = list(node.value.items())
        if not all(isinstance(destinations, list) for _, destinations in origins):
            return []
    elif is_list_of(dict, node.value) and (field := _destinations_field(node.value)):
        origins = [(_origin(item, n), item.get(field, [])) for n, item in enumerate(node.value)]
        if all(is_row(costs) and len(costs) == len(origins) for _, costs in origins):
            rows = [list(map(as_cell, costs)) for _, costs in origins]
            names = [name for name, _ in origins]
            return [Found(node.below(field), matrix(rows, names), Rank.COSTS)]
    else:
        return []
    edges: list[Record] = []
    for origin, destinations in origins:
        if (leaving := _edges(destinations)) is None:
            return []
        edges += [{"from": origin} | edge for edge in leaving]
    names, reached = [name for name, _ in origins], {edge["to"] for edge in edges}
    if len(reached & set(names)) * 2 < max(len(reached), 1):
        return []
    return [Found(node.path, records_sheet(_with_lone_points(edges, names)), Rank.COSTS)]


def node_link(node: Node) -> list[Found]:
    """As networkx and d3 write a graph."""
    match node.value:
        case {"nodes": list(nodes)}:
            key = "links" if "links" in node.value else "edges"
        case _:
            return []
    links = node.value.get(key)
    if not is_list_of(dict, links) or not has_pair(links[0], ENDS):
        return []
    tail, head = (next(field for field in links[0] if means(field, end)) for end in ENDS[0])
    edges = [
        {"from": as_label(link.get(tail)), "to": as_label(link.get(head))}
        | {field: value for field, value in link.items() if field not in (tail, head, "key")}
        for link in map(flatten, links)
    ]
    points = list(map(flatten, nodes)) if is_list_of(dict, nodes) else []
    if not measures(edges, or_any=True) and (
        has_pair(field_names(points), POSITIONS) or position_field(points)
    ):
        found = record_tables(node.below("nodes"), points)
        for table in found:
            table.sheet.report.doubt(f"The {key} have no costs, so any two nodes may be joined.")
        return found
    directed = node.value.get("directed")
    form = None if directed is None else Form.ARCS if directed else Form.EDGES
    sheet = records_sheet(_with_lone_points(edges, _node_names(nodes, edges)), form)
    return [Found(node.below(key), sheet, Rank.LIST)]


def _is_numbered_pairs(outer: dict[str, Record], inner: list[str]) -> bool:
    """pandas numbers both the rows and the two columns of points that have no header."""
    is_full = all(len(item) == len(inner) for item in outer.values())
    sides = sorted([len(outer), len(inner)])
    return is_full and sides[0] == 2 < sides[1] and all(map(counts_from_zero, (outer, inner)))


def _node_names(nodes: list[Any], edges: list[Record]) -> list[str]:
    """The nodes as the edges call them: by id, by name or by their place in the list."""
    ends = {edge[end] for edge in edges for end in ENDS[0]}
    spellings = [
        [as_label(n.get("id") if isinstance(n, dict) else n) for n in nodes],
        list(map(own_name, nodes)),
        list(map(str, range(len(nodes)))),
    ]
    return next((names for names in spellings if ends <= set(names)), [])


def _with_lone_points(edges: list[Record], names: list[str]) -> list[Record]:
    """A point without edges would drop out of a list of edges, and a tour seem to exist."""
    joined = {edge[end] for edge in edges for end in ENDS[0]}
    if not (lone := [name for name in names if name and name not in joined]):
        return edges
    forbidden = dict.fromkeys(measures(edges, or_any=True), math.inf)
    return edges + [forbidden | {"from": name, "to": edges[0]["from"]} for name in lone]


def _destinations_field(items: list[Record]) -> str | None:
    for field in field_names(items):
        value = next((item[field] for item in items if item.get(field)), None)
        if is_row(value):
            if means(field, "measure") and len(value) == len(items) > 2:
                return field
        elif isinstance(value, dict):
            if set(value) & {_origin(item, number) for number, item in enumerate(items)}:
                return field
        elif is_list_of(dict, value) and _edges(value):
            return field
    return None


def _origin(item: Record, number: int) -> str:
    return own_name(flatten(item), "from", "name", "id") or str(number)


def _edges(destinations: Any) -> list[Record] | None:
    """Each as `to` and its costs. None if these are not destinations."""
    if is_scalar(destinations):
        return None
    edges = []
    for item in destinations.items() if isinstance(destinations, dict) else destinations:
        match item:
            case [str() | float() as name, float() | None as cost]:
                edges.append({"to": as_label(name), "cost": cost})
            case [str(name), dict(fields)] if costs := _costs(flatten(fields)):
                edges.append({"to": name} | costs)
            case dict() if name := own_name(fields := flatten(item), "to", "name", "id"):
                edges.append({"to": name} | _costs(fields))
            case _:
                return None
    return edges if not edges or any(len(edge) > 1 for edge in edges) else None


def _costs(fields: Record) -> Record:
    return {key: value for key, value in fields.items() if means(key, "measure")}

"""Tables made of objects, one for each row."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from engine.formats.containers.documents.fields import (
    ENDS,
    POSITIONS,
    as_cell,
    counts_from_zero,
    has_pair,
    is_flat,
    is_list_of,
    is_scalar,
    means,
    own_name,
)
from engine.formats.containers.documents.found import Found, Node, Rank, table
from engine.formats.reading import Form
from engine.formats.sheet import Cell, Sheet, check_cells
from engine.problem.limits import check_size

Record = dict[str, Any]
_AXES = ("x", "y", "latitude", "longitude")
_POSITION = re.compile(
    r"(.*[._])?(loc(ation)?|pos(ition)?|point|coord\w*|xy|lat_?l\w+|l\w+lat)", re.I
)
_LONLAT, _LATLON, _XY = ("longitude", "latitude"), ("latitude", "longitude"), ("x", "y")


def records(node: Node) -> list[Found]:
    """A list of objects, a dict of them by name, or pandas' dict of columns."""
    keys = list(node.value) if isinstance(node.value, dict) else []
    items = list(node.value.values()) if keys else node.value
    if not keys and None in items:
        items = [{} if item is None else item for item in items]
    if not (is_list_of(dict, items) and any(items)):
        return []
    plain = all(is_flat(item.values()) for item in items)
    fields = field_names(items)
    by_columns = has_pair(keys) or (counts_from_zero(fields) and len(fields) >= len(keys) > 0)
    if plain and by_columns and not has_pair(fields):
        check_cells(len(keys), len(fields))
        items = [{key: node.value[key].get(field) for key in keys} for field in fields]
        keys = [] if counts_from_zero(fields) else fields
    if not plain:
        items = list(map(flatten, items))
        if not _are_rows(items):
            return []
    fields = field_names(items)
    if counts_from_zero(fields) and len(fields) != len(items):  # no header, to pandas
        rows = [[as_cell(item.get(field), "") for field in fields] for item in items]
        return [
            Found(node.path, table(rows, down=[] if counts_from_zero(keys) else keys), Rank.LIST)
        ]
    if keys and not (counts_from_zero(keys) and has_pair(fields, ENDS)):
        named = all(map(str.isdecimal, keys)) or "name" in fields
        label = "name" if not named else "key" if "id" in fields else "id"
        items = [{label: key} | item for key, item in zip(keys, items, strict=True)]
    return record_tables(node.path, items)


def record_tables(path: str, items: Sequence[Record]) -> list[Found]:
    if not has_pair(field_names(items)) and (field := position_field(items)):
        return _position_tables(path, items, field)
    sheet = records_sheet(items)
    has_numbers = any(re.search(r"\d", str(cell)) for row in sheet.rows[1:] for cell in row)
    return [Found(path, sheet, Rank.LIST if has_numbers else Rank.UNLIKELY)]


def records_sheet(items: Sequence[Record], form: Form | None = None) -> Sheet:
    """The fields that hold single values, under their own names."""
    listed = {key for item in items if not is_flat(item.values()) for key in _nested(item)}
    fields = [field for field in field_names(items) if field not in listed]
    check_size(len(fields))
    check_cells(len(items), len(fields))
    nulls = {field: _null(field, items) for field in fields}
    rows = [[as_cell(item.get(f, ""), null) for f, null in nulls.items()] for item in items]
    sheet = table(rows, fields, form=form)
    if listed:
        sheet.report.note(f"Left out the lists in {', '.join(sorted(listed)[:8])}.")
    return sheet


def field_names(items: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(field for item in items for field in item))


def flatten(record: Record) -> Record:
    """Lift the fields of inner objects.

    >>> flatten({"at": {"lat": 1.0, "note": "x"}, "distance": {"text": "2 m", "value": 2.0}})
    {'lat': 1.0, 'at.note': 'x', 'distance': 2.0}
    """
    if dict not in map(type, record.values()):
        return record
    fields: list[tuple[str, str, Any]] = []  # by a short name, and by one that cannot clash
    for key, value in record.items():
        match value:
            case {"type": "Point", "coordinates": [longitude, latitude, *_]}:
                fields += [("longitude", f"{key}.longitude", longitude)]
                fields += [("latitude", f"{key}.latitude", latitude)]
            case {"value": amount}:
                fields.append((key, key, amount))
            case dict() if means(key, "from", "to") and (name := own_name(value, "name", "id")):
                fields.append((key, key, name))
            case dict():
                for inner, item in flatten(value).items():
                    path = f"{key}.{inner}"
                    speaks = means(inner, *_AXES, "measure", "name") and not means(key, "measure")
                    fields.append((inner if speaks else path, path, item))
            case _:
                fields.append((key, key, value))
    uses = Counter(short for short, _, _ in fields)
    return {short if uses[short] == 1 else path: value for short, path, value in fields}


def position_field(items: Sequence[Record]) -> str | None:
    """The field that holds a position as a bare list."""
    for item in items[:50]:
        for key, value in item.items():
            if _POSITION.fullmatch(key[-80:]) and is_list_of(float, value) and len(value) in (2, 3):
                return key
    return None


def _are_rows(items: Sequence[Record]) -> bool:
    """Whether objects with lists in them are points or edges, rather than holders of tables."""
    inner = (value for item in items[:50] for value in item.values() if is_list_of(list, value))
    if len(items) < 2 or any(len(rows) == len(rows[-1]) > 2 for rows in inner):
        return False
    fields = {key for item in items for key, value in item.items() if is_scalar(value)}
    are_edges = has_pair(fields, ENDS) and any(means(field, "measure") for field in fields)
    return are_edges or has_pair(fields, POSITIONS) or bool(position_field(items))


def _nested(item: Record) -> list[str]:
    return [key for key, value in item.items() if not is_scalar(value)]


def _null(field: str, items: Sequence[Record]) -> Cell:
    """A null is no edge among costs, and a blank among names and coordinates."""
    if means(field, "measure") and not means(field, "from", "to"):
        return math.inf
    if means(field, "name", "id", "from", "to", *_AXES):
        return ""
    return "" if any(isinstance(item.get(field), str) for item in items) else math.inf


def _position_tables(path: str, items: Sequence[Record], field: str) -> list[Found]:
    """A bare pair does not say what it is, so each plausible meaning is a sheet."""
    positions: list[Any] = [
        item[field] if isinstance(item.get(field), list) else [] for item in items
    ]
    names = [own_name(item, "name", "id") or str(n) for n, item in enumerate(items, 1)]
    meanings = _meanings(field, [p for p in positions if is_list_of(float, p) and len(p) > 1])
    found = []
    for axes in meanings:
        header = [*axes, "z"] if axes == _XY and max(map(len, positions)) > 2 else [*axes]
        rows = [[as_cell(v, "") for v in [*p, "", "", ""][: len(header)]] for p in positions]
        name = f"{path} as {', '.join(axes)}".strip() if len(meanings) > 1 else path
        found.append(Found(name, table(rows, ["name", *header], names), Rank.LIST))
    return found


def _meanings(field: str, positions: list[list[float]]) -> list[tuple[str, str]]:
    key = field.lower().rpartition(".")[2]
    if "lat" in key:
        return [_LATLON if key.startswith("lat") else _LONLAT]
    first, second = (max(abs(position[axis]) for position in positions) for axis in (0, 1))
    whole = all(value.is_integer() for position in positions for value in position)
    if key == "xy" or whole or not 1 < max(first, second) <= 180:
        return [_XY]
    degrees = [_LONLAT] * (second <= 90) + [_LATLON] * (first <= 90)
    return [_XY, *degrees] if key == "pos" else [*degrees, _XY]  # networkx's name for a layout

"""Tables inside JSON: nested lists, dicts of dicts, lists of records."""

import json
import math
from collections.abc import Iterator, Sequence
from typing import Any

from engine.errors import InputError
from engine.formats.sheet import MAX_CELLS, Cell, Sheet
from engine.problem.limits import MAX_POINTS, check_size

_LABEL_KEYS = ("labels", "names", "index", "cities", "nodes", "ids", "origin_addresses")
_MEASURES = ("distance", "duration", "time", "cost")
_DEEPEST = 8
_CORNER = "from \\ to"


def parse_json(text: str) -> Any:
    """None if the text is not meant as JSON, such as a matrix printed by numpy."""
    start = text.lstrip()[:200]
    if not start.startswith(("[", "{")):
        return None
    if text.count(",") > MAX_CELLS:
        raise InputError(f"It holds more values than the limit of {MAX_POINTS:,} points allows.")
    try:
        return json.loads(text, parse_int=float)
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    except json.JSONDecodeError as error:
        if start.startswith("{") and '"' in start:
            raise InputError(
                f"Line {error.lineno}, column {error.colno}: the JSON is broken ({error.msg})."
            ) from None
        return None


def json_sheets(document: Any) -> dict[str, Sheet]:
    """The square matrices by their paths; failing any, the other tables."""
    found = list(_tables(document, "", {}, 0))
    if not found:
        raise InputError("The JSON holds no matrix, list of points or list of edges.")
    chosen = [table for table in found if table[2]] or found
    # Two points, as [x, y] each, make a square too.
    chosen = [table for table in chosen if len(table[1]) > 2] or chosen
    return {path or "top": Sheet(rows, range(1, len(rows) + 1), "Row") for path, rows, _ in chosen}


_Table = tuple[str, list[list[Cell]], bool]


def _tables(value: Any, path: str, siblings: dict[str, Any], depth: int) -> Iterator[_Table]:
    """Each table's path and rows, and whether it is a matrix."""
    if depth > _DEEPEST or not isinstance(value, list | dict) or not value:
        return
    items = list(value.values()) if isinstance(value, dict) else value
    keys = list(value) if isinstance(value, dict) else []
    if all(isinstance(item, list) and _is_flat(item) for item in items) and _is_table(items, keys):
        rows = [list(map(_cell, item)) for item in items]
        square = len(rows) == max(map(len, rows))
        labels = keys or (_labels(siblings, len(rows)) if square else [])
        yield path, _labelled(rows, labels, square), square
    elif all(isinstance(item, dict) and _is_flat(item.values()) for item in items) and any(items):
        yield path, *_from_dicts(items, keys)
    elif (grid := _grid_of_objects(items)) and not keys:
        for measure in (m for m in _MEASURES if any(m in cell for cell in grid[0])):
            rows = [[_measured(cell, measure) for cell in row] for row in grid]
            yield f"{path}.{measure}", _labelled(rows, _labels(siblings, len(rows)), True), True
    elif places := _geojson_points(items):
        yield path, [["name", "longitude", "latitude"], *places], False
    else:
        around = value if isinstance(value, dict) else {}
        for key, item in zip(keys or map(str, range(len(items))), items, strict=True):
            yield from _tables(item, f"{path}.{key}".lstrip("."), around, depth + 1)


def _from_dicts(items: list[dict[str, Any]], keys: list[str]) -> tuple[list[list[Cell]], bool]:
    fields = list(dict.fromkeys(field for item in items for field in item))
    if keys and set(fields) & set(keys):
        names = list(dict.fromkeys(keys + fields))
        check_size(len(names))
        items += [{}] * (len(names) - len(items))
        rows = [[_cell(item.get(name, "")) for name in names] for item in items]
        return _labelled(rows, names, True), True
    check_size(len(fields))
    rows = [[_cell(item.get(field, "")) for field in fields] for item in items]
    header: list[Cell] = ["name", *fields] if keys else [*fields]
    return [header, *_labelled(rows, keys, False)], False


def _is_flat(values: Any) -> bool:
    return not {list, dict} & set(map(type, values))


def _is_table(rows: list[list[Any]], keys: list[str]) -> bool:
    """An object's lists are rows only if they are of numbers and of one length."""
    numeric = all(not isinstance(cell, str) for row in rows for cell in row[:3])
    return any(rows) and (not keys or (numeric and len(set(map(len, rows))) == 1))


def _labels(siblings: dict[str, Any], count: int) -> list[str]:
    for key in _LABEL_KEYS:
        names = siblings.get(key)
        if isinstance(names, list) and len(names) == count and _is_flat(names):
            return [
                f"{name:.15g}" if isinstance(name, float) else str(_cell(name)) for name in names
            ]
    return []


def _labelled(rows: list[list[Cell]], labels: Sequence[str], across: bool) -> list[list[Cell]]:
    if not labels:
        return rows
    names = [str(_cell(label)) for label in labels]
    header: list[list[Cell]] = [[_CORNER, *names]] if across else []
    return header + [[label, *row] for label, row in zip(names, rows, strict=True)]


def _grid_of_objects(items: list[Any]) -> list[list[dict[str, Any]]]:
    """Routing services give each cell as an object, in rows that are lists or hold `elements`."""
    rows = [item.get("elements") if isinstance(item, dict) else item for item in items]
    is_grid = all(isinstance(row, list) and all(isinstance(c, dict) for c in row) for row in rows)
    return rows if is_grid else []  # type: ignore[return-value]


def _measured(cell: dict[str, Any], measure: str) -> Cell:
    value = cell.get(measure)
    return _cell(value.get("value") if isinstance(value, dict) else value)


def _geojson_points(items: list[Any]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for number, item in enumerate(items, 1):
        match item:
            case {"geometry": {"type": "Point", "coordinates": [longitude, latitude, *_]}}:
                properties = item.get("properties")
                name = properties.get("name") if isinstance(properties, dict) else None
                rows.append([_cell(name or str(number)), _cell(longitude), _cell(latitude)])
            case _:
                return []
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return math.inf if math.isnan(value) else value
    # An escape can spell half a surrogate pair, which no file or terminal would take.
    return math.inf if value is None else str(value).encode(errors="replace").decode()

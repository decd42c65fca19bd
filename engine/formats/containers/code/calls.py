"""The functions that only arrange their arguments, such as np.array, c, matrix and array2d."""

import math
import re
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.formats.containers.code.tokens import INFINITE, NULL, NUMBER
from engine.formats.containers.documents.fields import is_list_of, is_row, is_scalar

# Each gives its first argument back.
_WRAPPERS = re.compile(
    r"(as)?array|matrix|mat|tensor|astype|tolist|copy|tuple|set|vector|add_weighted_edges_from"
    r"|(u?int|float|double|str)[\d_]*",
    re.I,
)
_SEQUENCES = ("c", "list", "List", "of", "asList", "listOf", "arrayOf", "intArrayOf", "make_pair")
_WHOLE = re.compile(r"(\w*\.)?(u?int[\d_]*|long|[iu][1248])", re.I)
_TABLES = ("dict", "Dict", "frame", "tibble", "table")


class UnknownCallError(Exception):
    """The function might compute something."""


def call(name: str, values: list[Any], options: dict[str, Any], known: dict[str, Any]) -> Any:
    short = re.split(r"\.|::", re.sub(r"<.*>", "", name))[-1]
    first = values[0] if values else options.get("data")
    match short:
        case "matrix" if name == short and is_row(first):
            order = ("data", "nrow", "ncol", "byrow", "dimnames")
            free = [key for key in order if key not in options]
            return _r_matrix(dict(zip(free, values, strict=False)) | options)
        case "array2d" if len(values) == 3 and is_row(values[2]):
            return _shaped(values[2], _span(values[0], known), _span(values[1], known), True)
        case "reshape" if is_row(first) and len(values) > 1:
            sizes = [*(values[1] if is_row(values[1]) else values[1:]), None, None]
            # MATLAB and Julia fill by columns.
            by_rows = name != short and options.get("order") != "F"
            return _shaped(first, sizes[0], sizes[1], by_rows)
        case "rbind" | "vstack" | "cbind" | "column_stack" | "zip":
            rows = first if len(values) == 1 and not is_row(first) else values
            return options or (rows if short in ("rbind", "vstack") else _transposed(rows))
        case "t" | "T" | "transpose":
            return _transposed(first)
        case "DataFrame" if is_list_of(list, first):
            return labelled(first, options.get("index"), options.get("columns"))
        case "DataFrame" if first is not None or options:
            return _with_index(first or options, options.get("index"))
        case _ if short in _TABLES and options:
            return {key: value for key, value in options.items() if key != "stringsAsFactors"}
        case "list" if len(values) == 1 and not is_scalar(first):
            return first
        case _ if short in _SEQUENCES or (short == "vector" and len(values) > 1):
            return _sequence(short, values, options)
        case _ if _WRAPPERS.fullmatch(short) and (len(values) == 1 or not is_scalar(first)):
            return _converted(first) if short.lower().startswith(("float", "double")) else first
        case _ if short[:1].isupper() and len(values) + len(options) > 1 and is_scalar(first):
            return values + list(options.values()) if values else options  # such as City(3, 4)
    raise UnknownCallError


def truncation(name: str, values: list[Any], options: dict[str, Any]) -> str:
    """The cast to whole numbers, if the call makes one that would change its table."""
    casts = {name: f"{name}(…)"} | {
        kind: f"dtype={kind}"
        for kind in (*values[1:2], options.get("dtype"))
        if isinstance(kind, str)
    }
    cast = next((text for kind, text in casts.items() if _WHOLE.fullmatch(kind)), "")
    if not cast or not values or is_scalar(values[0]):
        return ""
    try:
        return cast if np.modf(np.nan_to_num(np.array(values[0], float)))[0].any() else ""
    except (TypeError, ValueError):
        return cast


def labelled(rows: Any, down: Any, across: Any) -> Any:
    """Rows with their names, in the layout of pandas' orient "split"."""
    names = {key: v for key, v in (("index", down), ("columns", across)) if is_row(v)}
    if not names:
        return rows
    return (rows if isinstance(rows, dict) else {"data": rows}) | names


def _with_index(columns: Any, index: Any) -> Any:
    if not (isinstance(columns, dict) and is_row(index) and is_list_of(list, [*columns.values()])):
        return columns
    return labelled(_transposed(list(columns.values())), index, list(columns))


def _sequence(name: str, values: list[Any], options: dict[str, Any]) -> Any:
    if options and not values:
        return options
    values = values + list(options.values())
    if name != "c":
        return values
    return [cell for value in values for cell in (value if isinstance(value, list) else [value])]


def _converted(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if INFINITE.fullmatch(value.lstrip("+")):
        return math.inf
    number = NUMBER.fullmatch(value)
    return float(number[1]) if number else None if NULL.fullmatch(value) else value


def _r_matrix(given: dict[str, Any]) -> Any:
    by_rows = given.get("byrow", False)
    if by_rows not in (True, False, "T", "F"):
        raise InputError("byrow is neither TRUE nor FALSE")
    rows = _shaped(given["data"], given.get("nrow"), given.get("ncol"), by_rows in (True, "T"))
    names = given.get("dimnames")
    names = list(names.values()) if isinstance(names, dict) else names
    return labelled(rows, *names) if isinstance(names, list) and len(names) == 2 else rows


def _span(indices: Any, known: dict[str, Any]) -> float | None:
    """The size of a MiniZinc index set, such as 1..n."""
    if isinstance(indices, list):
        return float(len(indices))
    low, _, high = str(indices).partition("..")
    first, last = (float(end) if end.isdecimal() else known.get(end) for end in (low, high))
    return last - first + 1 if isinstance(first, float) and isinstance(last, float) else None


def _shaped(values: list[Any], height: Any, width: Any, by_rows: bool) -> list[list[Any]]:
    """A size that is not a plain number follows from the other, or else the shape is square."""
    count = len(values)
    height, width = (
        int(size) if isinstance(size, float) and 1 <= size < math.inf else 0
        for size in (height, width)
    )
    height = height or (count // width if width else math.isqrt(count)) or 1
    width = width or count // height
    if height * width != count or not count:
        raise InputError(f"{count:,} values do not fill {height:,} rows of {width:,}")
    if by_rows:
        return [values[start : start + width] for start in range(0, count, width)]
    return [values[row::height] for row in range(height)]


def _transposed(rows: Any) -> Any:
    if is_row(rows):
        return rows
    if not is_list_of(list, rows):
        raise UnknownCallError
    if len(set(map(len, rows))) > 1:
        raise InputError("the rows or columns here differ in length")
    return [list(column) for column in zip(*rows, strict=True)]

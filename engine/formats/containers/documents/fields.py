"""A document's values as cells, and what its keys are likely to mean.

A document is made of dicts, lists, floats, text, booleans and None. The meanings here only find
its tables and turn them the right way up; the forms decide what a column is.
"""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeGuard

from engine.errors import InputError
from engine.formats.sheet import MAX_CELLS, Cell
from engine.problem.limits import MAX_POINTS

_MEANINGS = {
    "x": r"xs?|xcoords?|easting",
    "y": r"ys?|ycoords?|northing",
    "latitude": r"lats?|latitudes?",
    "longitude": r"lons?|lngs?|longs?|longitudes?",
    "from": r"from|sources?|src|origins?|tails?",
    "to": r"to|targets?|dst|dests?|destinations?|heads?",
    "measure": r"dists?|distances?|durations?|times?|costs?|weights?|lengths?|km|miles|meters"
    r"|metres|minutes|seconds",
    "name": r"names?|labels?|title|city|cities|towns?|places?",
    "id": r"ids?",
}
POSITIONS = (("x", "y"), ("latitude", "longitude"))
ENDS = (("from", "to"),)


@lru_cache(maxsize=4096)
def means(key: str, *meanings: str) -> bool:
    """
    >>> means("originIndex", "from"), means("total", "to")
    (True, False)
    """
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key[:80]).lower())
    return any(re.fullmatch(_MEANINGS[meaning], word) for meaning in meanings for word in words)


def has_pair(keys: Iterable[str], pairs: Iterable[tuple[str, str]] = POSITIONS + ENDS) -> bool:
    keys = list(keys)
    return any(all(any(means(key, half) for key in keys) for half in pair) for pair in pairs)


def is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def is_flat(values: Iterable[Any]) -> bool:
    return not {list, dict} & set(map(type, values))


def is_row(value: Any) -> TypeGuard[list[Any]]:
    return isinstance(value, list) and is_flat(value)


def is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and set(map(type, value)) == {kind}


def as_cell(value: Any, null: Cell = math.inf) -> Cell:
    if isinstance(value, float):
        return value
    # An escape can spell half a surrogate pair, which no file or terminal would take.
    return null if value is None else str(value).encode(errors="replace").decode()


def as_label(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(as_cell(value, ""))


def counts_from_zero(labels: Iterable[Any]) -> bool:
    """Whether they are what pandas puts in place of labels."""
    return all(as_label(label) == str(number) for number, label in enumerate(labels))


def own_name(record: Any, *meanings: str) -> str:
    """What an object calls itself, if anything."""
    keys = [k for k, v in record.items() if is_scalar(v)] if isinstance(record, dict) else []
    keys.sort(key=lambda key: key.lower() != "name")
    named = (key for meaning in meanings or ["name"] for key in keys if means(key, meaning))
    return next((as_label(record[key]) for key in named), "")


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A dict would keep only the last of two points with one name."""
    result = dict(pairs)
    if len(result) < len(pairs):
        for key, value in pairs:
            if not isinstance(value, str) and value != result[key]:
                raise InputError(f"The key {key[:40]!r} is given twice, with different values.")
    return result


def check_values(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"It holds more values than the limit of {MAX_POINTS:,} points allows.")

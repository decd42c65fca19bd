"""Python's own int from a caller's number, since JSON cannot hold numpy's."""

from numbers import Real
from typing import Any

from engine.errors import InputError


def whole(value: Any) -> int | None:
    """None if it is not a whole number."""
    try:
        number = int(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if isinstance(value, Real) and number == value else None


def point_number(value: Any) -> int:
    number = int(value) if isinstance(value, str) and value.strip().isdecimal() else whole(value)
    if number is None:
        raise InputError(f"{value!r} is not the number of a point.")
    return number

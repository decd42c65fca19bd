"""Durations, distances and prices: numbers that come with a unit."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from engine.formats.reading import Decimal
from engine.formats.values.numbers import to_number

_SECONDS_IN = {
    r"d|days?|tage?": 86_400,
    r"h|hrs?|hours?|std|stunden?|horas?|heures?": 3600,
    r"m|mn|mins?|minutes?|minuten?|minutos?": 60,
    r"s|secs?|seconds?|sek": 1,
}
_PART = re.compile(r"(\d[\d.,]*)\s*([^\W\d]+)\.?[\s,]*")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?h ?([0-5]\d)")  # 1h30
_MEASURE = re.compile(r"([$€£]?)\s?(-?\d[\d.,\s]*?)\s?(km|kms|mi|miles?|m|ft|[$€£]|eur|usd|)", re.I)
_UNITS = {"kms": "km", "mile": "mi", "miles": "mi", "eur": "€", "usd": "$"}
KM_IN = {"km": 1.0, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}
_LENGTHS = {
    "km": r"kms?|kilomet(er|re)s?",
    "m": r"m|met(er|re)s?",
    "mi": r"mi|miles?",
    "ft": "ft|feet",
}


class CommonUnit(NamedTuple):
    name: str
    factors: dict[str, float]  # from each unit as it was written


def in_one_unit(units: Collection[str]) -> CommonUnit | None:
    """None unless they are all lengths or all times, and not all the same.

    >>> in_one_unit(["km", "metres"])
    CommonUnit(name='km', factors={'km': 1.0, 'metres': 0.001})
    """
    for name, size in (("km", _km_in), ("minutes", lambda unit: _seconds_in(unit) / 60)):
        factors = {unit: size(unit) for unit in units}
        if all(map(math.isfinite, factors.values())):
            return CommonUnit(name, factors) if len(set(factors.values())) > 1 else None
    return None


def is_length(unit: str) -> bool:
    return math.isfinite(_km_in(unit))


def to_minutes(text: str, decimal: Decimal) -> float:
    """From 1 hour 12 mins, 720s, 1h30, PT1H12M, 1:12 or 1:12:30. NaN for anything else."""
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (
            float(part.replace(",", ".")) for part in clock.groups("0")
        )
        return 1440 * days + 60 * hours + minutes + seconds / 60
    if short := _HOURS_AND_MINUTES.fullmatch(text):
        return 60 * float(short[1]) + float(short[2])
    if text.startswith("P"):
        text = text[1:].replace("T", "")
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text):
        return math.nan
    sizes = [_seconds_in(unit) for _, unit in parts]
    if sizes != sorted(set(sizes), reverse=True):
        return math.nan
    amounts = (to_number(amount, decimal) for amount, _ in parts)
    return sum(amount * size for amount, size in zip(amounts, sizes, strict=True)) / 60


def is_short_clock(text: str) -> bool:
    """1:12 could be hours and minutes, or minutes and seconds."""
    return text.count(":") == 1


def to_measure(text: str, decimal: Decimal) -> tuple[float, str]:
    """A distance or a price, and its unit. NaN for anything else."""
    match = _MEASURE.fullmatch(text)
    if not match or bool(match[1]) == bool(match[3]):
        return math.nan, ""
    unit = (match[1] or match[3]).lower()
    return to_number(match[2], decimal), _UNITS.get(unit, unit)


def _seconds_in(unit: str) -> float:
    return next(
        (size for name, size in _SECONDS_IN.items() if re.fullmatch(name, unit, re.I)), math.nan
    )


def _km_in(unit: str) -> float:
    return next(
        (KM_IN[key] for key, name in _LENGTHS.items() if re.fullmatch(name, unit, re.I)), math.nan
    )

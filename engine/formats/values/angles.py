"""Latitudes and longitudes in degrees, minutes and seconds, and both in one cell."""

import math
import re
from typing import NamedTuple

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW])?\s*([-+−])?{_NUMBER}\s*(?:([°º˚:d ])\s*(?:{_NUMBER}\s*['′’:m ]?\s*"
    rf"(?:{_NUMBER}\s*(?:[\"″”s]|''|′′)?)?)?)?\s*([NSEW])?"
)
_WELL_KNOWN_TEXT = re.compile(r"POINT ?Z? ?\((\S+) (\S+)(?: \S+)?\)", re.I)
_BETWEEN = re.compile(r"\s*[,;/]\s*|\s+")
SIGNS = {"N": 1, "S": -1, "E": 1, "W": -1}


class Angle(NamedTuple):
    degrees: float
    hemisphere: str  # N, S, E, W or empty


class Place(NamedTuple):
    latitude: float
    longitude: float
    is_ordered: bool  # The text says which is which.


def to_angle(text: str) -> Angle | None:
    """From 50.5, 50.5 N, N50°30', 50° 30′ 15″ S or 50:30:15."""
    match = _ANGLE.fullmatch(text)
    if not match or (match[1] and match[7]):
        return None
    before, sign, degrees, _, minutes, seconds, after = match.groups("")
    whole, *parts = (float(part.replace(",", ".") or 0) for part in (degrees, minutes, seconds))
    hemisphere = before or after
    if (
        max(parts) >= 60
        or (minutes and not degrees.isdecimal())
        or (sign and SIGNS.get(hemisphere, -1) > 0)
    ):
        return None
    size = whole + parts[0] / 60 + parts[1] / 3600
    return Angle(
        math.copysign(size, -1 if sign in ("-", "−") else SIGNS.get(hemisphere, 1)), hemisphere
    )


def is_marked_angle(text: str) -> bool:
    """Whether it can only be an angle, by a degree sign or a hemisphere."""
    angle = to_angle(text)
    return angle is not None and (bool(angle.hemisphere) or any(sign in text for sign in "°º˚"))


def to_place(text: str) -> Place | None:
    """From "50.5, 8.25", 50°30'N 8°15'E or POINT (8.25 50.5)."""
    if point := _WELL_KNOWN_TEXT.fullmatch(text):
        east, north = to_angle(point[1]), to_angle(point[2])
        return Place(north.degrees, east.degrees, True) if east and north else None
    text = text.strip("()[] ")
    cuts = sorted(_BETWEEN.finditer(text), key=lambda cut: abs(2 * cut.start() - len(text)))
    for cut in cuts:
        first, second = to_angle(text[: cut.start()]), to_angle(text[cut.end() :])
        if first and second and bool(first.hemisphere) == bool(second.hemisphere):
            if first.hemisphere in ("E", "W"):
                first, second = second, first
            if first.hemisphere in ("E", "W") or second.hemisphere in ("N", "S"):
                return None
            return Place(first.degrees, second.degrees, bool(first.hemisphere))
    return None

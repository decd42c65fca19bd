"""GPX 1.0 and 1.1."""

from functools import partial
from xml.etree.ElementTree import Element

from engine.errors import InputError
from engine.formats.containers.maps.places import degrees, places_sheet
from engine.formats.sheet import Sheet, Sheets


def gpx_sheets(root: Element) -> Sheets:
    """The waypoints, then each route, then each track."""
    groups = {"waypoints": root.findall("wpt")}
    for kind, tag in (("route", "rte"), ("track", "trk")):
        for number, path in enumerate(root.findall(tag), 1):
            groups[f"{kind} {number}"] = list(path.iter(f"{tag}pt"))
    if not any(groups.values()):
        raise InputError("The GPX holds no waypoints, routes or tracks.")
    return {name: partial(_sheet, points) for name, points in groups.items() if points}


def _sheet(points: list[Element]) -> Sheet:
    return places_sheet(
        [
            (p.findtext("name", "").strip(), degrees(p.get("lat", "")), degrees(p.get("lon", "")))
            for p in points
        ]
    )

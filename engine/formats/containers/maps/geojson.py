"""GeoJSON (RFC 7946), whose positions are longitude, latitude; and the `crs` of its 2008 draft."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.formats.containers.documents.fields import as_cell, as_label, own_name
from engine.formats.containers.maps.places import Place, corners_sheet, places_sheet
from engine.formats.reading import Form
from engine.formats.sheet import Cell, Sheet

_POINTS = ("Point", "MultiPoint")
_SHAPES = ("LineString", "MultiLineString", "Polygon", "MultiPolygon")
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_IN_DEGREES = re.compile(r"CRS:?(84|83|27)|EPSG\D.*\b4[0-7]\d\d$|EPSG:+4[0-7]\d\d$|^WGS ?84$", re.I)


def is_geojson(value: Any) -> bool:
    """A collection, a feature or a geometry, or a list of those."""
    if isinstance(value, list):
        return all(isinstance(item, dict) for item in value) and any(map(is_geojson, value))
    kind = value.get("type") if isinstance(value, dict) else None
    if kind in _POINTS + _SHAPES:
        return "coordinates" in value
    if kind in tuple(_MEMBERS):
        return isinstance(value.get(_MEMBERS[kind]), list)
    shape = value.get("geometry") if isinstance(value, dict) else None
    return kind == "Feature" or (isinstance(shape, dict) and is_geojson(shape))


def geojson_sheet(value: Any) -> Sheet:
    places: list[Place] = []
    corners: list[Place] = []
    left_out: list[str] = []
    for name, kind, coordinates in _geometries(value, ""):
        if kind in _POINTS and (found := list(_positions(coordinates, name))):
            places += found
        else:
            corners += _positions(coordinates, "")
            left_out.append(kind if kind in _SHAPES else "without a position")
    if not places and not corners:
        raise InputError("The GeoJSON holds no feature with a position.")
    sheet = places_sheet(places, left_out) if places else corners_sheet(corners)
    match value:
        case {"crs": {"properties": {"name": str(system)}} | str(system)}:
            return _in_system(sheet, system)
        case {"crs": {"properties": {"code": code}}}:
            return _in_system(sheet, f"EPSG:{as_label(code)}")
    return sheet


def _geometries(value: Any, name: str) -> Iterator[tuple[str, Any, Any]]:
    match value:
        case list(items) | {"features": list(items)} | {"geometries": list(items)}:
            for item in items:
                yield from _geometries(item, name)
        case {"geometry": geometry}:
            yield from _geometries(geometry, own_name(value.get("properties") or value))
        case {"type": kind, "coordinates": coordinates}:
            yield name, kind, coordinates
        case _:
            yield name, None, None


def _positions(coordinates: Any, name: str) -> Iterator[Place]:
    match coordinates:
        case [list(), *_]:
            for part in coordinates:
                yield from _positions(part, name)
        case [longitude, latitude, *_]:
            yield name, as_cell(latitude, ""), as_cell(longitude, "")
        case [longitude]:
            yield name, "", as_cell(longitude, "")


def _in_system(sheet: Sheet, system: str) -> Sheet:
    if _IN_DEGREES.search(system):
        return sheet
    sizes = [abs(cell) for row in sheet.rows for cell in row if isinstance(cell, float)]
    if max(sizes, default=0) <= 180:
        sheet.report.doubt(f"Positions in the system {system[:60]} are read as degrees.", "form")
        return sheet
    sheet.report.note(f"The positions are projected ({system[:60]}), so they are read as x and y.")
    if re.search(r"\b(3857|900913|3395)$", system):
        sheet.report.doubt("Mercator's projection stretches distances away from the equator.")
    rows: list[list[Cell]] = [["name", "x", "y"], *([name, x, y] for name, y, x in sheet.rows[1:])]
    return replace(sheet, rows=rows, form=Form.POINTS)

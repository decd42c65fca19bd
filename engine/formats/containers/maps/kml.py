"""KML 2.2, whose positions are longitude,latitude[,altitude]."""

import re
from functools import partial
from xml.etree.ElementTree import Element

from engine.errors import InputError
from engine.formats.containers.maps.places import Place, corners_sheet, degrees, places_sheet
from engine.formats.sheet import Sheets

_SHAPES = ("LineString", "Polygon", "Track", "Model")


def kml_sheets(root: Element) -> Sheets:
    places: list[Place] = []
    left_out = ["NetworkLink" for _ in root.iter("NetworkLink")]
    for placemark in root.iter("Placemark"):
        name = placemark.findtext("name", "").strip()
        points = [place for point in placemark.iter("Point") for place in _positions(point, name)]
        shapes = [part.tag for part in placemark.iter() if part.tag in _SHAPES]
        places += points
        left_out += shapes if points or shapes else ["without a position"]
    if places:
        return {"placemarks": partial(places_sheet, places, left_out)}
    if corners := _positions(root, ""):
        return {"corners": partial(corners_sheet, corners)}
    if "NetworkLink" in left_out:
        raise InputError("The KML only links to a map that is kept elsewhere. Export its places.")
    raise InputError("The KML holds no placemark with a position.")


def _positions(shape: Element, name: str) -> list[Place]:
    places: list[Place] = []
    for element in shape.iter("coordinates"):
        for position in re.sub(r" ?, ?", ",", " ".join((element.text or "").split())).split():
            parts = position.split(",")
            if len(parts) not in (2, 3):
                owner = f" of {name[:40]!r}" if name else ""
                raise InputError(
                    f"The position {position[:40]!r}{owner} is not longitude,latitude."
                )
            places.append((name, degrees(parts[1]), degrees(parts[0])))
    return places

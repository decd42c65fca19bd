"""Tells GPX and KML from other XML, and KMZ from other zip archives."""

import re

from engine.errors import InputError
from engine.formats.containers.maps.gpx import gpx_sheets
from engine.formats.containers.maps.kml import kml_sheets
from engine.formats.containers.markup import Archive, parse_xml
from engine.formats.sheet import Sheets

_SURELY_XML = re.compile(r"\s*<(\?xml|!DOCTYPE|(\w+:)?(gpx|kml)\b)", re.I)


def is_xml(text: str) -> bool:
    """A table may start with <name>, but does not also end with a closing tag."""
    closed = text[:200].lstrip().startswith("<") and re.search(r"(</[\w:.-]+|/)>\s*$", text[-200:])
    return bool(closed or _SURELY_XML.match(text))


def xml_sheets(xml: str | bytes) -> Sheets:
    if isinstance(xml, str) and re.match(r"\s*<(!DOCTYPE\s+)?html", xml, re.I):
        raise InputError("This is a web page. Copy the table from it, and paste that.")
    root = parse_xml(xml if xml[:1] in ("<", b"<") else xml.lstrip())
    if root.tag == "gpx":
        return gpx_sheets(root)
    if root.tag == "kml" or root.find(".//Placemark") is not None:
        return kml_sheets(root)
    raise InputError(f"This is XML of the kind <{root.tag[:40]}>. Only GPX and KML are read.")


def kmz_sheets(data: bytes) -> Sheets | None:
    """None if this is no KMZ. Its map is the first KML at the top level."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    archive = Archive(data)
    maps = [name for name in archive.members if name.endswith(".kml")]
    return xml_sheets(archive.read(min(maps, key=lambda name: name.count("/")))) if maps else None

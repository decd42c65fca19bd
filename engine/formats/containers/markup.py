"""XML and zip archives, read without expanding an entity or unpacking more than the limit."""

import io
import zipfile
import zlib
from collections.abc import Callable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from engine.errors import InputError
from engine.formats.source import check_bytes

_MOST_ELEMENTS = 1_000_000
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


class Archive:
    """A zip. Names are matched in any case and with either slash, as office programs do."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_FAULTS as error:
            raise InputError(f"The zip archive is damaged: {error}.") from None
        members = self._zip.infolist()
        check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
        self.members = {member.filename.lower().replace("\\", "/"): member for member in members}

    def read(self, name: str) -> bytes:
        if name.lower() not in self.members:
            raise InputError(f"The zip archive lacks its part {name!r}.")
        try:
            return self._zip.read(self.members[name.lower()])
        except _ZIP_FAULTS as error:
            raise InputError(f"The zip archive is damaged: {error}.") from None


def local(name: str) -> str:
    """A tag or an attribute without its prefix, which each writer is free to choose."""
    return name.rpartition(":")[2]


def scan_xml(
    xml: bytes | str,
    start: Callable[[str, dict[str, str]], object],
    end: Callable[[str], object],
    text: Callable[[str], object],
) -> None:
    """Call back for each tag and run of text, so that a large document need not be held."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(
            f"Line {parser.CurrentLineNumber}: the XML declares the entity {name[:40]!r}, "
            "and entities are not expanded."
        )

    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(xml, True)
    except InputError:
        raise
    except expat.ExpatError as error:
        place = f"Line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"{place}: the XML is broken ({expat.ErrorString(error.code)}).") from None
    except (ValueError, LookupError) as error:
        raise InputError(f"The XML cannot be read: {error}.") from None


def parse_xml(xml: bytes | str) -> Element:
    """The root, with no prefixes on tags or attributes."""
    builder, count = TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > _MOST_ELEMENTS:
            raise InputError(f"The XML is over the limit of {_MOST_ELEMENTS:,} elements.")
        builder.start(local(tag), {local(key): value for key, value in attributes.items()})

    scan_xml(xml, start, lambda tag: builder.end(local(tag)), builder.data)
    return builder.close()

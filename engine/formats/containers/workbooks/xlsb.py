"""A survey of an xlsb sheet's records ([MS-XLSB], §2.1.4 and §2.4)."""

from collections.abc import Iterator

from engine.formats.containers.workbooks.tab import ERRORS, Extent, Faults

_ROW, _SHEET = 0, 156  # BrtRowHdr, BrtBundleSh
_FILLED_CELLS = range(2, 12)  # BrtCellRk to BrtFmlaError
_ERROR_CELLS = (3, 11)


def sheet_links(book: bytes) -> dict[str, str]:
    links = {}
    for kind, body in _records(book):
        if kind == _SHEET:
            link, rest = _string(body[8:])
            links[_string(rest)[0]] = link
    return links


def survey(part: bytes) -> Faults:
    """The errors; a formula always has a value here. Refuses a sheet too large."""
    faults: Faults = {}
    extent, row = Extent(), 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = _whole(body)
        elif kind in _FILLED_CELLS:
            extent.include(row, _whole(body))
            if kind in _ERROR_CELLS:
                faults[row, _whole(body)] = ERRORS.get(_whole(body[8:9]), "#VALUE!")
    return faults


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _varying(data, at, 2)
        size, at = _varying(data, at, 4)
        yield kind, data[at : at + size]
        at += size


def _varying(data: bytes, at: int, longest: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and where it ends."""
    number = length = 0
    for length, byte in enumerate(data[at : at + longest], 1):
        number |= (byte & 0x7F) << 7 * (length - 1)
        if byte < 0x80:
            break
    return number, at + length


def _whole(body: bytes) -> int:
    return int.from_bytes(body[:4], "little")


def _string(body: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * _whole(body)
    return body[4:end].decode("utf-16-le", "replace"), body[end:]

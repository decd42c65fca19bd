"""Workbooks: xlsx, xls, xlsb and ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook

from engine.errors import InputError
from engine.formats.sheet import MAX_CELLS, Cell, Sheet, check_cells
from engine.formats.source import check_bytes

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DIMENSION = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(data: bytes) -> dict[str, Callable[[], Sheet]]:
    try:
        if data.startswith(_ZIP):
            _check_unpacked_size(zipfile.ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        OSError,
    ) as error:
        raise InputError(f"This is not a spreadsheet that can be read: {error}.") from None
    return {name: partial(_sheet, workbook, name) for name in workbook.sheet_names}


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    """The reader allocates a sheet's whole rectangle, so one far-off cell could cost gigabytes."""
    check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the file")
    for name in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            continue
        with archive.open(name) as member:
            head = member.read(4096)
            stated = _DIMENSION.search(head)
            # Formatting alone can inflate the stated size; then only cells with a value count.
            if not stated or _column(stated[1]) * int(stated[2]) > MAX_CELLS:
                rows = columns = 0
                for cell in _FILLED_CELL.finditer(head + member.read()):
                    rows, columns = max(rows, int(cell[2])), max(columns, _column(cell[1]))
                    check_cells(rows, columns)


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _sheet(workbook: CalamineWorkbook, name: str) -> Sheet:
    try:
        sheet = workbook.get_sheet_by_name(name)
        check_cells(sheet.total_height, sheet.total_width)
        rows = sheet.to_python(skip_empty_area=False)
    except CalamineError as error:
        raise InputError(f"The sheet {name!r} cannot be read: {error}.") from None
    return Sheet([[_cell(value) for value in row] for row in rows], range(1, len(rows) + 1), "Row")


def _cell(value: object) -> Cell:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number else str(value).strip()  # type: ignore[arg-type]

"""xlsx and xlsb, through calamine.

Calamine allocates a sheet's whole rectangle, and gives an error as a blank. So each sheet is
surveyed first, for its extent and for the cells that have no value.
"""

import io
import posixpath
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import partial

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from engine.errors import InputError
from engine.formats.containers.markup import Archive, parse_xml
from engine.formats.containers.workbooks import xlsb, xlsx
from engine.formats.containers.workbooks.tab import Faults, Rows, Tab, clock
from engine.formats.sheet import Cell

_DAY_ZERO = datetime(1899, 12, 31)


def excel_tabs(data: bytes, archive: Archive) -> list[Tab]:
    books = [name for name in archive.members if name.endswith(("workbook.xml", "workbook.bin"))]
    if not books:
        raise InputError("This zip archive is not a spreadsheet or a KMZ. Unpack it first.")
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError as error:
        raise InputError(f"This is not a spreadsheet that can be read: {error}.") from None
    book = min(books, key=len)
    links = (xlsb.sheet_links if book.endswith(".bin") else xlsx.sheet_links)(archive.read(book))
    parts = _linked_parts(archive, book)
    hidden_rows: dict[str, list[range]] = {s.name: [] for s in workbook.sheets_metadata}

    def survey(name: str) -> Faults:
        part = archive.read(parts.get(links.get(name, ""), name))
        return xlsb.survey(part) if book.endswith(".bin") else xlsx.survey(part, hidden_rows[name])

    return [
        Tab(
            s.name,
            s.visible != SheetVisibleEnum.Visible,
            partial(_rows, workbook, s.name, survey),
            hidden_rows[s.name],
        )
        for s in workbook.sheets_metadata
    ]


def _linked_parts(archive: Archive, book: str) -> dict[str, str]:
    folder, name = posixpath.split(book)
    parts = {}
    for link in parse_xml(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        target = link.get("Target", "")
        path = target if target.startswith(f"{folder}/") else posixpath.join(folder, target)
        parts[link.get("Id", "")] = posixpath.normpath(path).lstrip("/")
    return parts


def _rows(workbook: CalamineWorkbook, name: str, survey: Callable[[str], Faults]) -> Rows:
    faults = survey(name)
    try:
        sheet = workbook.get_sheet_by_name(name)
        values = sheet.to_python(skip_empty_area=False)
    except CalamineError as error:
        raise InputError(f"The sheet {name!r} cannot be read: {error}.") from None
    except OverflowError:
        place = f"Row {_overflowing_row(sheet)}"
        raise InputError(f"{place} holds a duration too long to be one.") from None
    rows: Rows = [
        [value if type(value) is float else _cell(value, r, c) for c, value in enumerate(row)]
        for r, row in enumerate(values)
    ]
    for (row, column), text in faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    return rows


def _overflowing_row(sheet: CalamineSheet) -> int:
    number = 1
    try:
        for _ in sheet.iter_rows():
            number += 1
    except OverflowError:
        pass
    return number


def _cell(value: object, row: int, column: int) -> Cell:
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    # Under the format h:mm, a day or more arrives as one of the first dates of the calendar.
    if isinstance(value, date) and (value.year, value.month) <= (1900, 2):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = moment - _DAY_ZERO if moment >= _DAY_ZERO else value
    if isinstance(value, timedelta):
        return clock(value.total_seconds(), row, column)
    return str(value).strip()

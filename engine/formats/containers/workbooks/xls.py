"""xls, through xlrd: unlike calamine it keeps error cells, and pads no row to the widest."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import xlrd

from engine.errors import InputError
from engine.formats.containers.workbooks.tab import DAY, ERRORS, Extent, Rows, Tab, clock
from engine.formats.sheet import Cell

_LAST_DATE = 2_958_465  # 31 December 9999


def xls_tabs(data: bytes) -> list[Tab]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    with _refusing_damage():
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
        )
    return [Tab(s.name, bool(s.visibility), partial(_rows, book, s)) for s in book.sheets()]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # xlrd lets out whatever a damaged record happens to raise.
        raise InputError(f"This is not a spreadsheet that can be read: {error}.") from None


def _rows(book: Any, sheet: Any) -> Rows:
    rows: Rows = []
    extent = Extent()
    for r in range(sheet.nrows):
        row = [_cell(book, cell, r, c) for c, cell in enumerate(sheet.row(r))]
        while row and row[-1] == "":
            row.pop()
        if row:
            extent.include(r, len(row) - 1)
        rows.append(row)
    return [row + [""] * (extent.columns - len(row)) for row in rows[: extent.rows]]


def _cell(book: Any, cell: Any, row: int, column: int) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            return float(cell.value)
        case xlrd.XL_CELL_ERROR:
            return ERRORS.get(cell.value, "#VALUE!")
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_DATE if _shows_date(book, cell) and 1 <= cell.value < _LAST_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        case xlrd.XL_CELL_DATE:
            return clock(cell.value * DAY, row, column)
    return str(cell.value).strip()


def _shows_date(book: Any, cell: Any) -> bool:
    pattern = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or "d"
    return bool(re.search("[dy]", re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", pattern), re.I))

"""From a workbook in any format to its sheets."""

from dataclasses import replace
from functools import cache, partial

from engine.errors import InputError
from engine.formats.containers.markup import Archive
from engine.formats.containers.workbooks.excel import excel_tabs
from engine.formats.containers.workbooks.ods import ods_tabs
from engine.formats.containers.workbooks.tab import Tab
from engine.formats.containers.workbooks.xls import xls_tabs
from engine.formats.sheet import Sheet, Sheets

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(data: bytes, wanted: str | None = None) -> Sheets:
    """A hidden sheet is among them only if it is `wanted`, or no other holds a number."""
    tabs = sorted(_tabs(data), key=lambda tab: tab.hidden)
    hidden = [tab.name for tab in tabs if tab.hidden]
    if hidden and wanted is None:
        tabs = [replace(tab, rows=cache(tab.rows)) for tab in tabs]
        if any(_may_hold_numbers(tab) for tab in tabs if not tab.hidden):
            return {tab.name: partial(_sheet, tab, hidden) for tab in tabs if not tab.hidden}
    return {tab.name: partial(_sheet, tab, []) for tab in tabs}


def _tabs(data: bytes) -> list[Tab]:
    if data.startswith(_OLD_EXCEL):
        return xls_tabs(data)
    archive = Archive(data)
    return ods_tabs(archive) if "content.xml" in archive.members else excel_tabs(data, archive)


def _may_hold_numbers(tab: Tab) -> bool:
    try:
        return any(str(cell)[:1].isdigit() for row in tab.rows() for cell in row)
    except InputError:
        return True


def _sheet(tab: Tab, left_out: list[str]) -> Sheet:
    rows = tab.rows()
    sheet = Sheet(rows, range(1, len(rows) + 1), "Row")
    hidden = [
        number
        for run in tab.hidden_rows
        for number, row in enumerate(rows[run.start : run.stop], run.start + 1)
        if row.count("") < len(row)
    ]
    if hidden:
        more = f", as are {len(hidden) - 1:,} more" * (len(hidden) > 1)
        sheet.report.note(f"Row {hidden[0]} is hidden in the workbook but is read{more}.")
    if tab.hidden:
        sheet.report.note(f"The sheet {tab.name!r} is hidden in the workbook.")
    if left_out:
        names = ", ".join(map(repr, left_out))
        sheet.report.note(f"Hidden sheets are read only if named with --sheet: {names}.")
    return sheet

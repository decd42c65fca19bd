"""ods, from its XML (OpenDocument 1.3, part 3, §9.1).

Calamine would spell out every repeated row and cell on opening, and lose the errors.
"""

import re
from dataclasses import dataclass, field
from functools import partial

from engine.errors import InputError
from engine.formats.containers.markup import Archive, local, scan_xml
from engine.formats.containers.workbooks.tab import DAY, Extent, Rows, Tab, cell_name, clock
from engine.formats.sheet import Cell

_CELLS = ("table-cell", "covered-table-cell")
_DURATION = re.compile(r"(-?)P(?:0Y)?(?:0M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*)S)?")

_Run = tuple[int, int, Cell]  # a first column, how often the cell repeats, and the cell


@dataclass
class _Table:
    name: str
    hidden: bool
    rows: list[tuple[int, int, list[_Run]]] = field(default_factory=list)  # also as runs
    hidden_rows: list[range] = field(default_factory=list)
    fault: InputError | None = None


def ods_tabs(archive: Archive) -> list[Tab]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    content = _Content()
    scan_xml(archive.read("content.xml"), content.start, content.end, content.text)
    return [
        Tab(table.name, table.hidden, partial(_rows, table), table.hidden_rows)
        for table in content.tables
    ]


def _rows(table: _Table) -> Rows:
    if table.fault:
        raise table.fault
    extent = Extent()
    for top, height, runs in table.rows:
        extent.include(top + height - 1, runs[-1][0] + runs[-1][1] - 1)
    rows: Rows = [[""] * extent.columns] * extent.rows
    for top, height, runs in table.rows:
        row: list[Cell] = [""] * extent.columns
        for left, width, cell in runs:
            row[left : left + width] = [cell] * width
        rows[top : top + height] = [row] * height
    return rows


class _Content:
    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._row = self._column = self._height = 0
        self._runs: list[_Run] = []
        self._cell: dict[str, str] = {}
        self._words: list[str] = []
        self._open: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append(tag := local(tag))
        # LibreOffice repeats value-type under its own prefix, later, and only there says "error".
        named = {local(key): value for key, value in attributes.items()}
        if tag in _CELLS:
            self._cell, self._words = named, []
        elif tag in ("p", "s", "tab", "line-break"):
            self.text(" ")
        elif tag == "table-row":
            self._runs, self._column = [], 0
            self._height = _count(named.get("number-rows-repeated", "1"))
            if self.tables and named.get("visibility") in ("collapse", "filter"):
                self.tables[-1].hidden_rows.append(range(self._row, self._row + self._height))
        elif tag == "table":
            hidden = named.get("style-name") in self._hidden_styles
            self.tables.append(_Table(named.get("name", ""), hidden))
            self._row = 0
        elif tag == "style":
            self._style = named.get("name", "")
        elif tag == "table-properties" and named.get("display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if "p" in self._open[:12] and "annotation" not in self._open[:12]:
            self._words.append(text)

    def end(self, _: str) -> None:
        tag = self._open.pop()
        if tag in _CELLS and self.tables:
            width = _count(self._cell.get("number-columns-repeated", "1"))
            try:
                cell = _cell(self._cell, "".join(self._words).strip(), self._row, self._column)
            except InputError as error:  # It must not keep the other sheets from being read.
                cell, self.tables[-1].fault = "", self.tables[-1].fault or error
            if cell != "":
                self._runs.append((self._column, width, cell))
            self._column += width
        elif tag == "table-row" and self.tables:
            if self._runs:
                self.tables[-1].rows.append((self._row, self._height, self._runs))
            self._row += self._height


def _count(text: str) -> int:
    if not text.isdecimal() or len(text) > 30 or not int(text):
        raise InputError(f"The workbook is damaged: it repeats a cell {text[:30]!r} times.")
    return int(text)


def _cell(named: dict[str, str], shown: str, row: int, column: int) -> Cell:
    kind, formula = named.get("value-type"), named.get("formula")
    if kind == "error" or (formula and shown.startswith(("#", "Err:")) and shown.strip("#")):
        return shown if shown.startswith("#") else f"#VALUE! {shown}".strip()
    if "value" in named and kind != "string":
        try:
            return float(named["value"])
        except ValueError:
            return named["value"]
    if "time-value" in named:
        if not (parts := _DURATION.fullmatch(named["time-value"])):
            raise InputError(f"Cell {cell_name(row, column)} holds a time that cannot be read.")
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        total = days * DAY + hours * 3600 + minutes * 60 + seconds
        return clock(-total if parts[1] else total, row, column)
    text = named.get("date-value") or named.get("string-value") or shown
    if formula and not text and kind != "string" and "string-value" not in named:
        return "=" + formula.partition("=")[2]
    return text.strip() or named.get("boolean-value", "")

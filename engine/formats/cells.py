"""A sheet of cells: what text tables, spreadsheets, arrays and JSON all come down to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats
from engine.errors import InputError
from engine.formats.reading import Decimal, Report
from engine.formats.sheet import Cell, Sheet, check_cells
from engine.formats.values.numbers import decimal_mark, to_number

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Cells:
    """A sheet without its empty rows and margins. `numbers` is NaN for a blank or a word."""

    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    unit: str
    first_column: int
    numbers: Floats
    filled: Bools

    @classmethod
    def read(cls, sheet: Sheet, decimal: Decimal | None, report: Report) -> "Cells":
        kept = [i for i, row in enumerate(sheet.rows) if any(cell != "" for cell in row)]
        if not kept:
            raise InputError("There is nothing in it to read.")
        rows = [sheet.rows[i] for i in kept]
        width = max(map(len, rows))
        check_cells(len(rows), width)
        words = (cell for row in rows for cell in row if isinstance(cell, str))
        decimal = decimal or decimal_mark(words, sheet.separator == ";", report)
        numbers, filled = np.full((len(rows), width), np.nan), np.zeros((len(rows), width), bool)
        for index, row in enumerate(rows):
            numbers[index, : len(row)] = [_number(cell, decimal) for cell in row]
            filled[index, : len(row)] = [cell != "" for cell in row]
        used = np.flatnonzero(filled.any(axis=0))
        whole = cls(rows, [sheet.lines[i] for i in kept], sheet.unit, 0, numbers, filled)
        report.first_rows = [
            [whole.text(r, c) for c in range(min(width, 30))] for r in range(min(len(rows), 30))
        ]
        return whole.part(left=int(used[0]), right=int(used[-1]) + 1)

    def part(
        self, top: int = 0, bottom: int | None = None, left: int = 0, right: int | None = None
    ) -> "Cells":
        rows, columns = slice(top, bottom), slice(left, right)
        numbers, filled = self.numbers[rows, columns], self.filled[rows, columns]
        return Cells(
            self.rows[rows], self.lines[rows], self.unit, self.first_column + left, numbers, filled
        )

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_text(self) -> Bools:
        return self.filled & np.isnan(self.numbers)

    @property
    def is_number(self) -> Bools:
        return np.isfinite(self.numbers)

    def length(self, row: int) -> int:
        """How many cells the row was written with, blank ones included."""
        return len(self.rows[row]) - self.first_column

    def text(self, row: int, column: int) -> str:
        cell = self.rows[row][self.first_column + column] if column < self.length(row) else ""
        if not isinstance(cell, str):
            return f"{cell:.15g}"
        return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell

    def texts(self, row: int) -> list[str]:
        """The row's filled cells."""
        return [self.text(row, column) for column in np.flatnonzero(self.filled[row]).tolist()]

    def column(self, column: int) -> list[str]:
        return [self.text(row, column) for row in range(len(self))]

    def quote(self, row: int) -> str:
        text = " ".join(self.texts(row)[:20])
        return f"{self.unit.lower()} {self.lines[row]} ({text[:50] + '…' * (len(text) > 50)!r})"

    def fault(self, row: int, column: int, what: str = "is not a number") -> InputError:
        where = f"{self.unit} {self.lines[row]}, column {self.first_column + column + 1}"
        if text := self.text(row, column):
            return InputError(f"{where}: {text[:60]!r} {what}.")
        return InputError(f"{where}: a value is missing from {' '.join(self.texts(row))[:60]!r}.")


def as_text(name: str) -> str:
    """A name that a spreadsheet will not run as a formula. `Cells.text` undoes it."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name


def _number(cell: Cell, decimal: Decimal) -> float:
    if not isinstance(cell, str):
        return cell
    plain = cell.replace("." if decimal is Decimal.POINT else ",", "", 1)
    if plain.isdecimal():  # Nearly every cell, and several times as quick.
        return float(cell.replace(",", "."))
    return to_number(cell, decimal) if cell else math.nan

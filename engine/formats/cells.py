"""A sheet with the value of each cell worked out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain, compress, islice

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.errors import InputError
from engine.formats.reading import Decimal, Reading, Report
from engine.formats.sheet import Cell, Sheet, check_cells
from engine.formats.values.cell_value import complaint, value_of
from engine.formats.values.numbers import decimal_mark

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_MOST_VOTERS = 50_000


@dataclass(frozen=True, eq=False)
class Cells:
    """A rectangle of a sheet without its empty rows. `numbers` is NaN for a blank or a word.

    `units` holds places in `unit_names`. `top` and `left` are where the rectangle starts.
    """

    sheet: Sheet
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    numbers: Floats
    filled: Bools
    units: Ints
    unit_names: Sequence[str]
    top: int = 0
    left: int = 0

    @classmethod
    def read(cls, sheet: Sheet, reading: Reading, report: Report) -> "Cells":
        kept = [i for i, row in enumerate(sheet.rows) if row.count("") < len(row)]
        if not kept:
            raise InputError("There is nothing in it to read.")
        rows = [sheet.rows[i] for i in kept]
        lengths = np.fromiter(map(len, rows), np.intp, len(rows))
        check_cells(len(rows), int(lengths.max()))
        flat = list(chain.from_iterable(rows))
        words = (cell for cell in flat if isinstance(cell, str))
        decimal = reading.decimal or decimal_mark(
            islice(words, _MOST_VOTERS), sheet.separator == ";", report
        )
        values, is_filled, codes, unit_names = _values(flat, decimal, reading.no_edge)
        written = np.arange(lengths.max()) < lengths[:, None]
        numbers, filled, units = (
            np.full(written.shape, np.nan),
            np.zeros_like(written),
            np.zeros(written.shape, np.int8),
        )
        numbers[written], filled[written], units[written] = values, is_filled, codes
        used = np.flatnonzero(filled.any(axis=0))
        whole = cls(sheet, rows, [sheet.lines[i] for i in kept], numbers, filled, units, unit_names)
        return whole.part(left=int(used[0]), right=int(used[-1]) + 1)

    def part(
        self, top: int = 0, bottom: int | None = None, left: int = 0, right: int | None = None
    ) -> "Cells":
        rows, columns = slice(top, bottom), slice(left, right)
        return replace(
            self,
            rows=self.rows[rows],
            lines=self.lines[rows],
            numbers=self.numbers[rows, columns],
            filled=self.filled[rows, columns],
            units=self.units[rows, columns],
            top=self.top + top,
            left=self.left + left,
        )

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return int(self.filled.shape[1])

    @cached_property
    def is_text(self) -> Bools:
        return self.filled & np.isnan(self.numbers)

    @cached_property
    def is_number(self) -> Bools:
        return np.isfinite(self.numbers)

    def length(self, row: int) -> int:
        """How many cells the row was written with, blank ones included."""
        return len(self.rows[row]) - self.left

    def text(self, row: int, column: int) -> str:
        return _written(self.rows[row][self.left + column]) if column < self.length(row) else ""

    def texts(self, row: int) -> list[str]:
        """The row's filled cells."""
        return [self.text(row, column) for column in np.flatnonzero(self.filled[row]).tolist()]

    def column(self, column: int) -> list[str]:
        place, written = self.left + column, cache(_written)
        return [written(row[place]) if place < len(row) else "" for row in self.rows]

    def quote(self, row: int) -> str:
        text = " ".join(self.texts(row)[:20])
        return (
            f"{self.sheet.unit.lower()} {self.lines[row]} ({text[:50] + '…' * (len(text) > 50)!r})"
        )

    def where(self, row: int, column: int) -> str:
        return f"{self.sheet.unit} {self.lines[row]}, column {self.left + column + 1}"

    def fault(self, row: int, column: int, what: str = "") -> InputError:
        where = self.where(row, column)
        if text := self.text(row, column):
            return InputError(f"{where}: {text[:60]!r} {what or complaint(text)}.")
        return InputError(f"{where}: a value is missing from {' '.join(self.texts(row))[:60]!r}.")


def as_text(name: str) -> str:
    """A name that a spreadsheet will not run as a formula. `Cells.text` undoes it."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name


def _written(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def _values(
    flat: Sequence[Cell], decimal: Decimal, no_edge: str | float | None
) -> tuple[Floats, Bools, Ints, list[str]]:
    """Each cell's number, whether it is filled, and its unit's place in the list of units."""
    mark = "." if decimal is Decimal.POINT else ","

    def plain(cell: Cell) -> float:
        """Nearly every number is digits and a mark, and is several times as quick this way."""
        if not isinstance(cell, str):
            return cell
        return float(cell.replace(",", ".")) if cell.replace(mark, "", 1).isdecimal() else math.nan

    values = np.fromiter(map(plain, flat), np.float64, len(flat))
    others = np.flatnonzero(np.isnan(values))
    words = list(compress(flat, np.isnan(values).tolist()))
    numbered = {text: number for number, text in enumerate(dict.fromkeys(words))}
    which = np.fromiter(map(numbered.__getitem__, words), np.intp, len(words))
    worth = [value_of("inf" if text == no_edge else str(text), decimal) for text in numbered]
    unit_names = list(dict.fromkeys(["", *(each.unit for each in worth)]))
    filled, units = np.ones(len(flat), bool), np.zeros(len(flat), np.int8)
    values[others] = np.array([each.number for each in worth])[which]
    units[others] = np.array([unit_names.index(each.unit) for each in worth], np.int8)[which]
    filled[others] = which != numbered.get("", -1)
    return values, filled, units, unit_names

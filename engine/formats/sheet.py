"""A sheet of cells: what text, workbooks, arrays, code, JSON and XML all come down to."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.errors import InputError
from engine.formats.reading import Form, Report
from engine.problem.limits import MAX_POINTS

Cell = str | float
MAX_CELLS = 4 * MAX_POINTS**2  # An edge list of every arc, with a column to spare.


@dataclass(frozen=True)
class Sheet:
    """Rows as they were written, each with its line number. A blank cell is an empty string.

    `form` is set if the container says what they hold. `report` has what it left out or assumed.
    """

    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    unit: str = "Line"
    separator: str = ""  # of a text table
    form: Form | None = None
    report: Report = field(default_factory=Report)
    is_directed: bool = False  # If the rows are edges, the container says that they are one-way.


# A file's sheets by name, the likeliest first. Each is made only if it is looked at.
Sheets = Mapping[str, Callable[[], Sheet]]


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A table of {rows:,} rows and {columns:,} columns is over the limit of "
            f"{MAX_POINTS:,} points."
        )


def unwrapped(sheet: Sheet) -> Sheet:
    """After a first line n, n² values are a matrix however the lines wrap."""
    rows = sheet.rows
    if len(rows) < 2 or len(rows[0]) != 1 or not str(rows[0][0]).isdecimal():
        return sheet
    total = sum(map(len, rows[1:]))
    n = math.isqrt(total)
    if str(n) != rows[0][0] or n * n != total or len(rows) == n + 1:
        return sheet
    values = [cell for row in rows[1:] for cell in row]
    lines = np.repeat(sheet.lines[1:], [len(row) for row in rows[1:]])[::n].tolist()
    return replace(
        sheet, rows=[values[start : start + n] for start in range(0, total, n)], lines=lines
    )

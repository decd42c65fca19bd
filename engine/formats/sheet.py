"""A sheet of cells: what text, workbooks, arrays, code, JSON and XML all come down to."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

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


# A file's sheets by name, the likeliest first. Each is made only if it is looked at.
Sheets = Mapping[str, Callable[[], Sheet]]


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A table of {rows:,} rows and {columns:,} columns is over the limit of "
            f"{MAX_POINTS:,} points."
        )

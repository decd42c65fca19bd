"""What the workbook formats share: a tab, the room that its cells take, and their spelling."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.errors import InputError
from engine.formats.sheet import MAX_CELLS, Cell
from engine.problem.limits import MAX_POINTS

DAY = 86_400
LONGEST_DURATION = 999_999_999 * DAY  # as for a timedelta
# The codes of xls and xlsb.
ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}

Rows = list[list[Cell]]
Faults = dict[tuple[int, int], str]  # the text of each cell that has no value, by row and column


@dataclass(frozen=True)
class Tab:
    name: str
    hidden: bool
    rows: Callable[[], Rows]
    hidden_rows: list[range] = field(default_factory=list)  # known once `rows` has been called


class Extent:
    """The rectangle from A1 that holds the filled cells. One far-off cell could cost gigabytes."""

    def __init__(self) -> None:
        self.rows = self.columns = 0

    def include(self, row: int, column: int) -> None:
        if row < self.rows and column < self.columns:
            return
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
        if self.rows * self.columns > MAX_CELLS:
            raise InputError(
                f"Cell {cell_name(row, column)} stretches the sheet to {self.rows:,} rows and "
                f"{self.columns:,} columns, which is over the limit of {MAX_POINTS:,} points. "
                "If it is a stray, clear it."
            )


def cell_name(row: int, column: int) -> str:
    """
    >>> cell_name(0, 0), cell_name(9, 26)
    ('A1', 'AA10')
    """
    letters, rest = "", column + 1
    while rest > 0:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def clock(seconds: float, row: int, column: int) -> str:
    """A duration as h:mm:ss, to the millisecond.

    >>> clock(93_630.5, 0, 0)
    '26:00:30.5'
    """
    if not abs(seconds) <= LONGEST_DURATION:
        raise InputError(f"Cell {cell_name(row, column)} holds a duration too long to be one.")
    whole, thousandths = divmod(round(abs(seconds) * 1000), 1000)
    fraction = f".{thousandths:03}".rstrip("0").rstrip(".")
    return f"{'-' * (seconds < 0)}{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}{fraction}"

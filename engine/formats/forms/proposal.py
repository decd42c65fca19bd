"""One way to read a sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from engine.formats.cells import Cells
from engine.formats.reading import CellsAsRead, Report, Use
from engine.problem.problem import Problem

_USES = list(Use)
_SHOWN_ROWS, _SHOWN_COLUMNS = 60, 40


class Evidence(Enum):
    """How well a reading is supported. Each value is its weight."""

    NONE = 0  # It serves only to say what is wrong.
    GUESS = 1  # Taken only with a doubt.
    SHAPE = 2  # The columns leave nothing else to be.
    STRUCTURE = 3  # A diagonal, or names that recur as only the ends of edges do.
    HEADERS = 4
    CERTAIN = 5  # The labels across are those down, or the user or the container has said so.


class Ledger:
    """What a reading does with each cell. All are unexplained until it says."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self._codes = np.full(cells.filled.shape, _USES.index(Use.UNEXPLAINED), np.int8)

    def copy(self) -> "Ledger":
        other = Ledger(self.cells)
        other._codes[:] = self._codes
        return other

    def mark(self, part: Cells, use: Use, column: int | None = None) -> None:
        top, left = part.top - self.cells.top, part.left - self.cells.left
        columns = slice(left, left + part.width) if column is None else left + column
        self._codes[top : top + len(part), columns] = _USES.index(use)

    def mark_row(self, row: int, use: Use) -> None:
        self._codes[row] = _USES.index(use)

    def account(self, report: Report) -> None:
        """Say what was left out: a note for a row that cannot matter, and otherwise a doubt."""
        cells = self.cells
        ignored = ((self._codes == _USES.index(Use.IGNORE)) | ~cells.filled).all(axis=1)
        for row in np.flatnonzero(ignored)[:5].tolist():
            report.note(f"Skipped {cells.quote(row)}.")
        loose = cells.filled & (self._codes == _USES.index(Use.UNEXPLAINED))
        whole_rows = np.flatnonzero((loose == cells.filled).all(axis=1)).tolist()
        if whole_rows:
            more = f", and {len(whole_rows) - 1:,} more" * (len(whole_rows) > 1)
            # The longest run is likelier to matter than a title is.
            runs = np.split(np.array(whole_rows), np.flatnonzero(np.diff(whole_rows) > 1) + 1)
            report.doubt(f"Left out: {cells.quote(int(max(runs, key=len)[0]))}{more}.")
        loose[whole_rows] = False
        if columns := np.flatnonzero(loose.any(axis=0)).tolist():
            listed = ", ".join(str(cells.left + column + 1) for column in columns[:8])
            example = cells.text(int(loose[:, columns[0]].argmax()), columns[0])[:30]
            report.doubt(f"Left out: column {listed}, with {example!r}.", "columns")

    def as_read(self) -> CellsAsRead:
        cells = self.cells
        rows, columns = range(min(len(cells), _SHOWN_ROWS)), range(min(cells.width, _SHOWN_COLUMNS))
        margin = cells.left if cells.left < _SHOWN_COLUMNS else 0
        return CellsAsRead(
            [[""] * margin + [cells.text(r, c) for c in columns] for r in rows],
            [[Use.IGNORE] * margin + [_USES[self._codes[r, c]] for c in columns] for r in rows],
            list(cells.lines[: len(rows)]),
            cells.left - margin + 1,
        )


@dataclass(frozen=True, eq=False)
class Proposal:
    """`build` notes what it assumes, and raises InputError at a cell that does not fit."""

    title: str  # such as "a list of edges"
    evidence: Evidence
    ledger: Ledger
    build: Callable[[Report], Problem]
    is_refusal: bool = False  # It only says what is wrong.

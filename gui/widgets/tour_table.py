"""A tour as a table of stops, legs and running totals."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from engine.problem.working import WorkingMatrix
from gui.widgets.plain_table import Index

COLUMNS = ("Stop", "Point", "Name", "Leg", "Total")
WIDTHS = (48, 48, None, 96, 96)
_DISPLAY, _ALIGNMENT = int(Qt.ItemDataRole.DisplayRole), int(Qt.ItemDataRole.TextAlignmentRole)
_ROOT = QModelIndex()


class TourModel(QAbstractTableModel):
    """`stops` begins and ends at home. Each leg is the one that arrives."""

    def __init__(self) -> None:
        super().__init__()
        self.stops: list[int] = []
        self.rows: list[list[str]] = []

    def show_tour(self, matrix: WorkingMatrix, tour: Sequence[int]) -> None:
        problem = matrix.problem
        self.beginResetModel()
        self.stops = [*tour, *tour[: problem.n > 1]]
        legs = [problem.costs.item(a - 1, b - 1) for a, b in pairwise(self.stops)]
        figures = [["", "0"]] + [
            [matrix.units.written(leg), matrix.units.written(total)]
            for leg, total in zip(legs, accumulate(legs), strict=True)
        ]
        self.rows = [
            [
                str(order + 1) if order < len(tour) else "",
                str(point),
                problem.labels[point - 1],
                *figures[order],
            ]
            for order, point in enumerate(self.stops)
        ]
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        return COLUMNS[section] if role == _DISPLAY else _alignment(section, role)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.rows[index.row()][index.column()]
        return _alignment(index.column(), role)


def _alignment(column: int, role: int) -> Qt.AlignmentFlag | None:
    if role != _ALIGNMENT or COLUMNS[column] not in ("Leg", "Total"):
        return None
    return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

"""What the views of tables have in common."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QPoint

from engine.arrays import Ints
from engine.trace.words import Words
from gui.model import selection
from gui.model.cell_text import ALL_DIGITS, cost_text, widest_costs
from gui.model.roles import Mark, Role
from gui.model.session import Session
from gui.views.base.view import TABLE_FORMATS, Absence, TextTable, View
from gui.widgets.grid import Grid
from gui.widgets.grid_data import GridData


class TableView(View):
    formats = TABLE_FORMATS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = Grid(self._describe)
        self.grid.picked.connect(self._pick)
        self.body.addWidget(self.grid, 1)
        self.focus_on(self.grid)
        self._kept: tuple[object, GridData] | None = None

    def version(self) -> object:
        """Changes whenever the values do."""
        return None

    def build(self) -> GridData:
        raise NotImplementedError

    def marks(self) -> list[Mark]:
        raise NotImplementedError

    def selection_at(self, row: int, column: int) -> selection.Selection:
        raise NotImplementedError

    def explain(self, row: int, column: int) -> str:
        raise NotImplementedError

    def reset(self) -> None:
        self._kept = None
        self.grid.current = (0, 0)

    def zoom(self, factor: float | None) -> None:
        if factor is None:
            self.grid.reset_zoom()
        else:
            self.grid.zoom_by(factor)

    def refresh(self) -> Absence | None:
        version = (self.version(), self.session.display.header_names)
        start = None if self._kept else self.first_cell()
        if self._kept is None or self._kept[0] != version:
            data = self._labelled(self.build())
            # Most steps change no value, and the grid keeps its picture of the same data.
            self._kept = (
                version,
                self._kept[1] if self._kept and data.looks_like(self._kept[1]) else data,
            )
        marks = self.marks()
        if isinstance(chosen := self.session.selection, selection.Point):
            marks += self.point_marks(chosen.point)
        leading = [mark for mark in marks if mark[0] not in (Role.TOUR, Role.SIGMA)]
        # A cell just clicked must stay under the mouse, even if its mirror is lit too.
        if (Role.SELECTED, *self.grid.current) in leading:
            leading = [(Role.SELECTED, *self.grid.current)]
        self.grid.theme = self.theme
        self.grid.show_table(self._kept[1], marks, leading[-1][1:] if leading else start)
        return None

    def text_table(self) -> TextTable:
        data = self._labelled(self.build())
        text = data.exact_text or data.text
        rows = [
            [name, *map(text, row)]
            for name, row in zip(data.row_header, data.values.tolist(), strict=True)
        ]
        for row, label in zip(rows, data.row_labels, strict=False):
            row[0] = f"{row[0]} {label}"
        headers = [*filter(None, [data.column_labels]), *data.column_headers]
        return TextTable([["", *names] for names in headers] + rows, len(headers))

    def first_cell(self) -> tuple[int, int]:
        """Where a newly opened table is scrolled to."""
        return 0, 0

    def point_marks(self, point: int) -> list[Mark]:
        return [(Role.SELECTED, -1, point), (Role.SELECTED, point, -1)]

    def header_point(self, row: int, column: int) -> int | None:
        return max(row, column)

    def cost_table(self, values: Ints, *headers: Iterable[int], blank: str = "∞") -> GridData:
        """Costs under header rows of points."""
        matrix = self.session.state.matrix
        text, names = cost_text(matrix.units, blank), matrix.names
        columns = [[names[point] for point in header] for header in headers]
        return GridData(
            values,
            text,
            names,
            [*columns, names],
            widest_costs(values, matrix.units),
            cost_text(matrix.units, blank, ALL_DIGITS),
        )

    def subject_at(self, position: QPoint) -> selection.Selection | None:
        cell = self.grid.cell_at(self.grid.local(position))
        return self._thing(*cell) if cell else None

    def _labelled(self, data: GridData) -> GridData:
        """The user's names go on whichever headers list the points."""
        matrix = self.session.state.matrix
        if not (self.session.display.header_names and matrix.problem.has_names):
            return data
        labels = Words(matrix).names
        return replace(
            data,
            row_labels=labels if data.row_header is matrix.names else (),
            column_labels=labels if data.column_headers[-1] is matrix.names else (),
        )

    def _thing(self, row: int, column: int) -> selection.Selection | None:
        if min(row, column) >= 0:
            return self.selection_at(row, column)
        point = self.header_point(row, column)
        return None if point is None else selection.Point(point)

    def _pick(self, row: int, column: int) -> None:
        self.session.select(self._thing(row, column))

    def _describe(self, row: int, column: int) -> str:
        if min(row, column) >= 0:
            return self.explain(row, column)
        point = self.header_point(row, column)
        return "" if point is None else f"Point {self.session.notation.label(point)}"

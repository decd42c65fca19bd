"""What the views of tables have in common."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget

from engine.arrays import FINITE_LIMIT, Ints
from engine.problem.units import Units
from engine.trace.events import NONE, Kind, Layer
from engine.trace.notation import LAYER_TITLES, subscript
from engine.trace.state import Table
from gui.model import selection
from gui.model.lights import Mark, Role
from gui.model.session import Session
from gui.view import TABLE_FORMATS, Absence, TextTable, View
from gui.widgets.grid import Grid
from gui.widgets.grid_data import GridData
from gui.widgets.text import font

_CELL_DIGITS = 3  # Significant digits of a typical cost. A tooltip gives the rest.
_ALL_DIGITS = 20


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
        version = self.version()
        if self._kept is None or self._kept[0] != version:
            data = self.build()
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
        self.grid.show_table(self._kept[1], marks, leading[-1][1:] if leading else None)
        return None

    def text_table(self) -> TextTable:
        data = self.build()
        text = data.exact_text or data.text
        rows = [
            [name, *map(text, row)]
            for name, row in zip(data.row_header, data.values.tolist(), strict=True)
        ]
        return TextTable(
            [["", *names] for names in data.column_headers] + rows, len(data.column_headers)
        )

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
            cost_text(matrix.units, blank, _ALL_DIGITS),
        )

    def subject_at(self, position: QPoint) -> selection.Selection | None:
        cell = self.grid.cell_at(self.grid.local(position))
        return self._thing(*cell) if cell else None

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
        return "" if point is None else f"Point {self.session.say.label(point)}"


class SearchTableView(TableView):
    """W or P of the table search, with a switch between the layers."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.layer_buttons = QButtonGroup(self)
        self._switch = QWidget()
        row = QHBoxLayout(self._switch)
        row.setContentsMargins(2, 0, 2, 0)
        row.setSpacing(2)
        for layer in (None, Layer.ACCEPTABLE, Layer.UNLINKED, Layer.LINKED):
            text = "follow the run" if layer is None else LAYER_TITLES[layer]
            button = QToolButton(autoRaise=True)
            button.setText(text)
            button.setCheckable(True)
            button.setFont(font(11))
            button.setFixedHeight(19)
            button.clicked.connect(partial(self._choose_layer, layer))
            self.layer_buttons.addButton(button, 0 if layer is None else layer + 1)
            row.addWidget(button)
        row.addStretch()
        self.body.insertWidget(0, self._switch)

    @property
    def table(self) -> Table | None:
        return self.session.state.table(self.session.shown_layer)

    def counter(self, table: Table) -> tuple[str, str, str]:
        """The pivot count, also as a subscript, and the layer's name where there are several."""
        count = self.session.state.pivot_count(table)
        layer = "" if table.layer == Layer.NEGATIVE else f" {LAYER_TITLES[table.layer]}"
        return str(count), subscript(count), layer

    def version(self) -> object:
        table = self.table
        return (table.start.id, table.at) if table else None

    def refresh(self) -> Absence | None:
        session, table = self.session, self.table
        if table is None:
            reason = "This table is filled by the modified Floyd–Warshall search of Phases 2 and 3."
            return Absence(reason, "Go to the search", self.nearest(Kind.PIVOT_STARTED))
        if not table.recorded:
            reason = (
                "The event budget ran out, so this table's entries were not recorded. Run ▸ "
                "Record this round in full brings them back."
            )
            last = (session.trace.detail_ends or 1) - 1
            return Absence(reason, "Go to the last event in full detail", last)
        self._switch.setVisible(table.layer != Layer.NEGATIVE)
        for layer in (Layer.ACCEPTABLE, Layer.UNLINKED, Layer.LINKED):
            self.layer_buttons.button(layer + 1).setEnabled(layer in session.state.table_starts)
        shown = session.shown_layer
        self.layer_buttons.button(0 if shown is None else shown + 1).setChecked(True)
        return super().refresh()

    def marks(self) -> list[Mark]:
        state, entries = self.session.state, self.session.lights.entries
        if self.table is not state.table():
            return [mark for mark in entries if mark[0] == Role.SELECTED]
        return ([] if state.pivot is None else [(Role.PIVOT, -1, state.pivot)]) + entries

    def selection_at(self, row: int, column: int) -> selection.Selection:
        return selection.Entry(row, column)

    def explain(self, row: int, column: int) -> str:
        say, trace, table = self.session.say, self.session.trace, self.table
        if table is None or table.owners[row, column] == NONE:
            return f"{say.arc(row, column)}: no path below the bound so far"
        write = trace[int(table.owners[row, column])]
        path = say.path(trace.path(write))
        entry = f"{say.arc(row, column)}: {say.value(write.value)}"
        return f"{entry}\n{path}\nWritten by event {write.id:,}"

    def _choose_layer(self, layer: Layer | None) -> None:
        self.session.show_layer(layer)


@lru_cache(maxsize=8)
def cost_text(units: Units, blank: str, digits: int = _CELL_DIGITS) -> Callable[[int], str]:
    @lru_cache(maxsize=20_000)
    def text(value: int) -> str:
        return blank if value >= FINITE_LIMIT else units.text(value, digits)

    return text


def widest_costs(values: Ints, units: Units) -> list[str]:
    """Samples as wide as any cell's text."""
    finite = values[values < FINITE_LIMIT]
    counts = (finite + units.k // 2) // units.k if units.k else np.zeros(1, np.int64)
    rests = finite - counts * units.k if units.k else finite
    extremes = [int(rests.min(initial=0)), int(rests.max(initial=0))]
    shown = min(units.decimals, _CELL_DIGITS - units.digits)
    samples = [f"{units.number(rest):.{max(shown, 0)}f}" for rest in extremes]
    if counts.any():
        samples += [
            f"-{'2' if np.abs(counts).max() > 1 else ''}K+{text.lstrip('-')}" for text in samples
        ]
    return [*samples, "-00"]

"""The canvas of circuits."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter

from engine.terms.permutations import circuits_of
from engine.trace.notation import counted
from gui.model import selection
from gui.model.highlights import Role
from gui.model.placement import fixed_places, on_circle
from gui.model.session import Session
from gui.theme import Theme
from gui.views.base.view import FIGURE_FORMATS, Figure, View
from gui.widgets import legend
from gui.widgets.map_plot import MapPlot
from gui.widgets.text import font

_COMPARISON_WORDS = {
    Role.TOUR: "in both",
    Role.REFUSED: "only the run's",
    Role.UPDATED: "only the better tour's",
}


class CircuitsView(View):
    name, label, keys = "circuits", "Circuits", "Ctrl+6"

    formats = FIGURE_FORMATS

    point_moved = Signal(int, float, float)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.plot = MapPlot(self._describe)
        self.plot.picked.connect(session.select)
        self.plot.dropped.connect(self.point_moved)
        self.body.addWidget(self.plot)
        self.focus_on(self.plot)
        self._placed_for: int | None = None
        self._on_circle = False

    def title(self) -> str:
        state, notation = self.session.state, self.session.notation
        drawn = self.session.highlights.circuits
        match self.session.selection:
            case selection.Comparison(tour):
                values = (
                    notation.total(state.matrix.total(each)) for each in (drawn, np.array(tour))
                )
                return "The run's {} against {}".format(*values)
            case selection.HandPatch(events):
                value = state.matrix.total(state.basis) + sum(state.trace[e].value for e in events)
                return f"{self.label}: σ with the ticked cycles, {notation.total(value)}"
        is_best = state.best is not None and np.array_equal(drawn, state.circuits)
        what = "best tour" if is_best else counted(len(circuits_of(drawn)), "circuit")
        return f"{self.label}: {what}, {notation.total(state.matrix.total(drawn))}"

    def reset(self) -> None:
        matrix = self.session.state.matrix
        places = fixed_places(matrix)
        self._on_circle, self._placed_for = places is None, None
        self.plot.set_places(
            on_circle(self.session.state.circuits) if places is None else places, matrix.names
        )
        labels = matrix.problem.labels
        self.plot.captions = (
            [text if len(text) <= 20 else text[:18] + "…" for text in labels]
            if labels[0] != "1"
            else []
        )
        self.plot.movable = matrix.problem.n if matrix.problem.metric else 0
        self.plot.fit()

    def refresh(self) -> None:
        state, highlights = self.session.state, self.session.highlights
        # A circle keeps its order for a whole round, so that what a step changes can be seen.
        if self._on_circle and self._placed_for != state.round_start.id:
            self._placed_for = state.round_start.id
            self.plot.set_places(
                on_circle(state.trace.stored(state.round_start)), state.matrix.names
            )
        self.plot.arrows = [] if state.best else list(enumerate(highlights.circuits.tolist()))
        self.plot.show_edges(highlights.edges, highlights.points)

    def subject_at(self, position: QPoint) -> selection.Selection | None:
        return self.plot.thing_at(QPointF(self.plot.viewport().mapFromGlobal(position)))

    def figure(self) -> Figure:
        plot, top = self.plot, 22
        roles = [role for role, edges in plot.edges.items() if edges]
        comparing = isinstance(self.session.selection, selection.Comparison)
        legend_width, draw_legend = legend.edge_legend(
            roles, _COMPARISON_WORDS if comparing else {}
        )
        width = max(plot.width(), legend_width + 12)

        def draw(painter: QPainter) -> None:
            painter.setFont(font(12))
            painter.setPen(self.theme.text)
            title = f"{self.session.state.matrix.problem.name}. {self.title()}"
            painter.drawText(QRectF(0, 0, width, top), Qt.AlignmentFlag.AlignCenter, title)
            painter.translate((width - plot.width()) / 2, top)
            plot.draw(painter)
            painter.translate((plot.width() - legend_width) / 2, plot.height())
            draw_legend(painter, self.theme)

        return Figure(QSize(width, top + plot.height() + legend.HEIGHT + 4), draw)

    def set_theme(self, theme: Theme) -> None:
        self.plot.set_theme(theme)
        super().set_theme(theme)

    def zoom(self, factor: float | None) -> None:
        if factor is None:
            self.plot.fit()
        else:
            self.plot.zoom_by(factor)

    def _describe(self, thing: selection.Selection) -> str:
        notation, costs = self.session.notation, self.session.state.matrix.costs
        if isinstance(thing, selection.Edge):
            cost = notation.value(int(costs[thing.a, thing.b]))
            return f"From {notation.label(thing.a)} to {notation.label(thing.b)}\nM = {cost}"
        return f"Point {notation.label(thing.point)}" if isinstance(thing, selection.Point) else ""

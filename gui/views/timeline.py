"""The timeline: phase bands, the value over time, and marks. Drag it to scrub."""

import math
import re

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from engine.phases import Phase
from engine.trace.kinds import Kind
from engine.trace.outline import PhaseSpan, stages, value_history
from engine.trace.quality import TourQuality
from engine.trace.sentences import sentence
from engine.trace.state import State
from gui.model.highlights import Role
from gui.model.session import Session
from gui.model.time_axis import TimeAxis
from gui.theme import LIGHT, Theme
from gui.views.base.view import Figure
from gui.widgets.picture import KeptPicture
from gui.widgets.text import font, tooltip

_HEIGHT, _SIDE = 72, 8
_PLOT_TOP, _PLOT_BOTTOM = 23, 54


class Timeline(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.theme = session, LIGHT
        self._picture = KeptPicture(self)
        self._axis: TimeAxis | None = None
        self.setFixedHeight(_HEIGHT)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Timeline")
        session.opened.connect(self.redraw)
        session.grown.connect(self.redraw)
        session.learned.connect(self.redraw)
        session.changed.connect(self.update)
        session.notebook.changed.connect(self.redraw)

    @property
    def axis(self) -> TimeAxis:
        if self._axis is None:
            self._axis = TimeAxis(stages(self._session.trace), _SIDE, self.width() - _SIDE)
        return self._axis

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.redraw()

    def redraw(self) -> None:
        self._axis = None
        self.update()

    def band_title(self, stage: PhaseSpan) -> str:
        quality = self._session.quality
        gap = quality.gap(stage.value) if self._shows_gaps(quality) else ""
        if gap.startswith("-") and stage.phase in (Phase.PHASE1, Phase.PHASE2):
            gap += ", not a tour"
        return f"{stage.phase.spec.title} → {self._session.notation.total(stage.value)}" + (
            f" ({gap})" if gap else ""
        )

    @staticmethod
    def _shows_gaps(quality: TourQuality) -> bool:
        return quality.known.audited or quality.better is not None

    def figure(self) -> Figure:
        return Figure(self.size(), self.draw)

    def draw(self, painter: QPainter) -> None:
        """Everything but the cursor."""
        trace, theme, axis = self._session.trace, self.theme, self.axis
        painter.setFont(font(11))
        for index, stage in enumerate(stages(trace)[: len(axis.borders) - 1]):
            self._draw_band(painter, stage, axis.borders[index], axis.borders[index + 1])
        if trace.detail_ends is not None:
            self._draw_unrecorded(painter, trace.detail_ends)
        self._draw_ticks(
            painter, axis.pixels_with(trace.kept_cycles(0, len(trace))), 59, Role.CHOSEN
        )
        for hits in self._session.notebook.active_hits():
            self._draw_ticks(painter, axis.pixels_with(hits.events), 65, Role.REFUSED)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.base)
        painter.setBrush(theme.color(Role.PIVOT))
        for x in (axis.x(mark.event) for mark in self._session.notebook.bookmarks):
            painter.drawPolygon(
                [
                    QPointF(x - 4, 17),
                    QPointF(x + 4, 17),
                    QPointF(x + 4, 28),
                    QPointF(x, 24),
                    QPointF(x - 4, 28),
                ]
            )
        self._draw_values(painter)

    def _draw_values(self, painter: QPainter) -> None:
        trace = self._session.trace
        theme = self.theme
        axis = self.axis
        quality = self._session.quality
        events, values = value_history(trace)
        name, base = quality.yardstick if self._shows_gaps(quality) else ("", math.inf)
        levels = np.append(values, [] if math.isinf(base) else base - trace.matrix.net(0))
        # The square root keeps late, small gains visible beside Phase 1's plunge.
        heights = np.sqrt((levels - levels.min()) / max(np.ptp(levels), 1))
        xs, ys = axis.xs(events), _PLOT_BOTTOM - heights * (_PLOT_BOTTOM - _PLOT_TOP)
        if not math.isinf(base):
            painter.setPen(QPen(theme.color(Role.UPDATED), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(axis.borders[0], ys[-1], axis.borders[-1], ys[-1]))
            text = f"gaps are from {name}, {self._session.notation.value(int(base))}"
            room = QRectF(0, ys[-1] + 2 if ys[-1] < 46 else 33, axis.borders[-1] - 10, 14)
            painter.drawText(room, Qt.AlignmentFlag.AlignRight, text)
        corners = zip(
            np.append(np.repeat(xs, 2)[1:], axis.borders[-1]), np.repeat(ys, 2), strict=False
        )
        painter.setPen(QPen(theme.color(Role.TOUR), 1.5))
        painter.drawPolyline([QPointF(x, y) for x, y in corners])
        painter.setPen(theme.base)
        painter.setBrush(theme.color(Role.UPDATED))
        for place in events.searchsorted(trace.ids(Kind.TOUR_IMPROVED)):
            x, y = xs[place], ys[place]
            painter.drawPolygon(
                [QPointF(x - 6, y), QPointF(x, y - 6), QPointF(x + 6, y), QPointF(x, y + 6)]
            )

    def _draw_unrecorded(self, painter: QPainter, first: int) -> None:
        band = QRectF(
            self.axis.x(first), 18, self.axis.borders[-1] - self.axis.x(first), _HEIGHT - 20
        )
        painter.fillRect(band, QBrush(self.theme.line, Qt.BrushStyle.BDiagPattern))
        text = "Past the event budget: outline, cycles and patches only"
        width = painter.fontMetrics().horizontalAdvance(text) + 8
        label = QRectF(min(band.left(), self.width() - _SIDE - width), 19, width, 14)
        painter.fillRect(label, self.theme.base)
        painter.setPen(self.theme.color(Role.REFUSED))
        painter.drawText(label, Qt.AlignmentFlag.AlignCenter, text)

    def _draw_band(self, painter: QPainter, stage: PhaseSpan, left: float, right: float) -> None:
        band = QRectF(left, 0, right - left - 2, _HEIGHT - 2)
        painter.fillRect(band, self.theme.base)
        text = self.band_title(stage)
        if painter.fontMetrics().horizontalAdvance(text) > band.width() - 14:
            text = re.sub(
                r" \(our extension\)| → \S+(?= \()", "", text
            )  # Keep the name and the last figure.
        painter.setPen(self.theme.line)
        painter.drawLine(QLineF(band.topLeft(), band.bottomLeft()))
        painter.setPen(self.theme.muted)
        text = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideMiddle, int(band.width() - 14)
        )
        painter.drawText(band.adjusted(10, 3, 0, 0), Qt.AlignmentFlag.AlignLeft, text)

    def _draw_ticks(self, painter: QPainter, columns: list[int], top: int, role: Role) -> None:
        painter.setPen(self.theme.color(role, 190))
        painter.drawLines([QLineF(x, top, x, top + 4) for x in columns])

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._session.is_open:
            return
        x = self.axis.x(self._session.cursor)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture.get(self.axis, self.draw))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.theme.text, 1.5))
            painter.setBrush(self.theme.text)
            painter.drawLine(QLineF(x, 0, x, _HEIGHT - 2))
            painter.drawPolygon([QPointF(x - 4, 0), QPointF(x + 4, 0), QPointF(x, 6)])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._session.is_open:
            self._session.jump(self.axis.event(event.position().x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._session.is_open:
            self._session.seek(self.axis.event(event.position().x()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._session.is_open:
            at = self.axis.event(event.pos().x())
            text = f"Event {at:,}\n{sentence(State(self._session.trace, at))}"
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

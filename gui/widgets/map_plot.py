"""Points and edges on a pyqtgraph plot that pans, zooms, and knows what is under the mouse."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal  # before pyqtgraph
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QToolTip

import pyqtgraph as pg  # isort: skip

from engine.arrays import Edge, Floats
from gui.model import selection
from gui.model.lights import Role
from gui.theme import LIGHT, Theme
from gui.widgets.text import font, laid_out, tooltip

_REACH = 7  # pixels
_LABEL_FONT = 10
_MOST_LABELS = 260
_MARGIN = 20


class _Occupancy:
    """The parts of the picture that labels already cover, in tiles of four pixels."""

    def __init__(self) -> None:
        self._tiles: set[tuple[int, int]] = set()

    def claim(self, box: QRectF) -> bool:
        across = range(int(box.left() + 1) // 4, int(box.right() - 1) // 4 + 1)
        down = range(int(box.top() + 1) // 4, int(box.bottom() - 1) // 4 + 1)
        tiles = set(product(across, down))
        if free := self._tiles.isdisjoint(tiles):
            self._tiles |= tiles
        return free


class MapPlot(pg.GraphicsView):  # type: ignore[misc]
    """One curve for each role, made once and given new data. Points are painted over them."""

    picked = Signal(object)
    dropped = Signal(int, float, float)  # a point, and where it was dragged to

    def __init__(self, describe: Callable[[selection.Selection], str]) -> None:
        super().__init__()
        self._describe = describe
        self.theme = LIGHT
        self.places: Floats = np.zeros((0, 2))
        self.edges: Mapping[Role, Sequence[Edge]] = {}
        self.arrows: Sequence[Edge] = ()
        self.captions: Sequence[str] = ()  # the user's names, shown where there is room
        self._names: Sequence[str] = ()
        self._points: Mapping[int, Role] = {}
        self._pressed_at: QPointF | None = None
        self.movable = 0  # Points below this number can be dragged.
        self._dragged: int | None = None
        self._drag_target: QPointF | None = None
        self._keyboard_point = -1
        self._fitted = True
        self.box = pg.ViewBox(lockAspect=True, enableMenu=False)
        self.box.disableAutoRange()
        self.box.sigRangeChangedManually.connect(self._leave_fit)
        self.setCentralItem(self.box)
        self.curves = {role: pg.PlotCurveItem(connect="pairs", antialias=True) for role in Role}
        for curve in self.curves.values():
            curve.setSegmentedLineMode("on")
            self.box.addItem(curve)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)  # A dropped file is the window's.
        self.set_theme(LIGHT)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.setBackground(theme.base)
        for role, curve in self.curves.items():
            curve.setPen(theme.pen(role))

    def set_places(self, places: Floats, names: Sequence[str]) -> None:
        self.places, self._names, self.edges = places, names, {}
        self._points, self.arrows, self._dragged = {}, (), None
        for curve in self.curves.values():
            curve.setData([], [])
        if self._fitted:
            self.fit()

    def show_edges(self, edges: Mapping[Role, Sequence[Edge]], points: Mapping[int, Role]) -> None:
        for role, curve in self.curves.items():
            if edges.get(role, []) != self.edges.get(role, []):
                ends = self.places[np.array(edges.get(role, []), np.intp).ravel()]
                curve.setData(ends[:, 0], ends[:, 1])
        self.edges, self._points = dict(edges), points
        self.viewport().update()

    def fit(self) -> None:
        self._fitted = True
        if len(self.places):
            low, high = self.places.min(axis=0), self.places.max(axis=0)
            room = np.maximum(np.array([self.width(), self.height()]) - 2 * _MARGIN, 10)
            margin = (((high - low) / room).max() or 1) * _MARGIN
            self.box.setRange(QRectF(*(low - margin), *(high - low + 2 * margin)), padding=0)

    def zoom_by(self, factor: float) -> None:
        self._fitted = False
        self.box.scaleBy((1 / factor, 1 / factor))

    def pixels(self) -> Floats:
        """Each point's place on the viewport."""
        origin, unit = (self.box.mapViewToScene(QPointF(at, at)) for at in (0, 1))
        return np.asarray(self.places * (unit - origin).toTuple() + origin.toTuple())

    def thing_at(self, position: QPointF) -> selection.Selection | None:
        if not len(self.places):
            return None
        offsets = self.pixels() - position.toTuple()
        distances = np.hypot(*offsets.T)
        if distances.min() <= _REACH + 3:
            return selection.Point(int(distances.argmin()))
        edges = np.array([edge for edges in self.edges.values() for edge in edges], np.intp)
        if not len(edges):
            return None
        start, along = offsets[edges[:, 0]], offsets[edges[:, 1]] - offsets[edges[:, 0]]
        share = np.clip(
            -(start * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9), 0, 1
        )
        distances = np.hypot(*(start + along * share[:, None]).T)
        return (
            selection.Edge(*edges[distances.argmin()].tolist())
            if distances.min() <= _REACH
            else None
        )

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        """Discs and labels keep their size at any zoom, and labels never overlap."""
        if not len(self.places):
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(_LABEL_FONT))
        pixels = self.pixels()
        x, y = pixels.T
        inside = (x > -10) & (y > -10) & (x < self.width() + 10) & (y < self.height() + 10)
        visible = inside.nonzero()[0].tolist()
        roomy = len(visible) * 2600 < self.width() * self.height()
        if roomy:
            self._paint_arrows(painter, pixels)
        painter.setPen(QPen(self.theme.muted, 4, c=Qt.PenCapStyle.RoundCap))
        painter.drawPointsNp(x[inside], y[inside])
        if self._dragged is not None and self._drag_target is not None:
            painter.setPen(QPen(self.theme.text, 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(*pixels[self._dragged]), self._drag_target)
            painter.drawEllipse(self._drag_target, 8, 8)
        lit = [point for point in reversed(list(self._points)) if inside[point]]
        others = [point for point in visible if point not in self._points]
        self._paint_labels(
            painter, pixels, lit + (others if len(visible) <= _MOST_LABELS else []), roomy
        )

    def _paint_labels(
        self, painter: QPainter, pixels: Floats, points: list[int], roomy: bool
    ) -> None:
        theme, places, taken = self.theme, pixels.tolist(), _Occupancy()
        for point in points:
            (x, y), role = places[point], self._points.get(point)
            static, width, height = laid_out(self._names[point], _LABEL_FONT)
            disc = QRectF(x - max(width / 2 + 2, 8), y - 8, max(width + 4, 16), 16)
            in_disc = roomy and taken.claim(disc)
            if role or in_disc:
                painter.setPen(QPen(theme.color(role) if role else theme.muted, 2.2 if role else 1))
                painter.setBrush(theme.color(role) if role == Role.SELECTED else theme.base)
                painter.drawRoundedRect(disc if in_disc else QRectF(x - 3, y - 3, 6, 6), 8, 8)
            corners = ((3, -height), (3, 3), (-3 - width, -height), (-3 - width, 3))
            beside = (
                QRectF(x + dx, y + dy, width, height - 3) for dx, dy in corners[: 4 if roomy else 1]
            )
            if box := disc if in_disc else next(filter(taken.claim, beside), None):
                painter.setPen(theme.text)
                painter.drawStaticText(box.center() - QPointF(width / 2, height / 2), static)
        if roomy:
            self._paint_captions(painter, pixels, taken)

    def _paint_captions(self, painter: QPainter, pixels: Floats, taken: _Occupancy) -> None:
        painter.setPen(self.theme.muted)
        for (x, y), caption in zip(pixels.tolist(), self.captions, strict=False):
            static, width, height = laid_out(caption, _LABEL_FONT)
            corners = (
                (-width / 2, 10),
                (-width / 2, -11 - height),
                (12, -height / 2),
                (-12 - width, -height / 2),
            )
            boxes = (QRectF(x + dx, y + dy, width, height) for dx, dy in corners)
            if box := next(filter(taken.claim, filter(QRectF(self.rect()).contains, boxes)), None):
                painter.drawStaticText(box.topLeft(), static)

    def _paint_arrows(self, painter: QPainter, pixels: Floats) -> None:
        painter.setPen(QPen(self.theme.color(Role.TOUR), 1.5))
        for a, b in self.arrows:
            line = QLineF(*pixels[a], *pixels[b])
            if line.length() > 34:
                tip = line.pointAt(0.5 + 3 / line.length())
                for turn in (150, -150):
                    painter.drawLine(QLineF.fromPolar(7, line.angle() + turn).translated(tip))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "box") and self._fitted:  # pyqtgraph resizes itself while it is built.
            self.fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed_at, thing = event.position(), self.thing_at(event.position())
        if isinstance(thing, selection.Point) and thing.point < self.movable:
            self._dragged = thing.point
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged is None:
            super().mouseMoveEvent(event)
        elif self._drag_target is not None or not self._is_click(event):
            self._drag_target = event.position()
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, target, is_click = self._dragged, self._drag_target, self._is_click(event)
        self._dragged = self._drag_target = self._pressed_at = None
        self.viewport().update()
        if dragged is None:
            super().mouseReleaseEvent(event)
        if dragged is not None and target is not None:
            self.dropped.emit(dragged, *self.box.mapSceneToView(target).toTuple())
        elif is_click:
            self.picked.emit(self.thing_at(event.position()))

    def _is_click(self, event: QMouseEvent) -> bool:
        start = self._pressed_at
        return start is not None and (event.position() - start).manhattanLength() < _REACH

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys: dict[int, int] = {
            Qt.Key.Key_Right: 1,
            Qt.Key.Key_Down: 1,
            Qt.Key.Key_Left: -1,
            Qt.Key.Key_Up: -1,
        }
        if event.key() in keys and len(self.places):
            self._keyboard_point = (self._keyboard_point + keys[event.key()]) % len(self.places)
            self.picked.emit(selection.Point(self._keyboard_point))
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        event.ignore()  # The view around the plot makes the menu.

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            thing = self.thing_at(QPointF(event.pos()))
            QToolTip.showText(
                event.globalPos(), tooltip(self._describe(thing) if thing else ""), self
            )
            return True
        return bool(super().viewportEvent(event))

    def _leave_fit(self) -> None:
        self._fitted = False

"""Points and edges on a pyqtgraph plot that pans, zooms, and knows what is under the mouse."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal  # before pyqtgraph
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
from gui.model.highlights import Role
from gui.theme import LIGHT, Theme
from gui.widgets.picture import KeptPicture
from gui.widgets.point_layer import PointLayer
from gui.widgets.text import tooltip

_REACH = 7  # pixels
_MARGIN = 20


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
        self._layer: PointLayer | None = None
        self._laid_out_for: object = None
        self._picture = KeptPicture(self)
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
            curve.setPen(theme.plot_pen(role, self.devicePixelRatioF()))

    def set_places(self, places: Floats, names: Sequence[str]) -> None:
        self.places, self._names, self.edges = places, names, {}
        self._points, self.arrows, self._dragged, self._layer = {}, (), None, None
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

    def draw(self, painter: QPainter) -> None:
        """The same picture for a vector file, with line widths that scale with it."""
        pixels = self.pixels()
        painter.save()
        painter.setClipRect(self.rect())
        for role in Role:
            painter.setPen(self.theme.pen(role))
            for a, b in self.edges.get(role, ()):
                painter.drawLine(QPointF(*pixels[a]), QPointF(*pixels[b]))
        layer = PointLayer(pixels, self.size(), self._names, self.captions)
        layer.paint_arrows(painter, self.theme, self.arrows)
        layer.paint(painter, self.theme)
        layer.paint_lit(painter, self.theme, self._points)
        painter.restore()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        if not len(self.places):
            return
        pixels, theme = self.pixels(), self.theme
        if self._layer is None or self._laid_out_for != (pixels.tobytes(), self.size()):
            self._layer = PointLayer(pixels, self.size(), self._names, self.captions)
            self._laid_out_for = (pixels.tobytes(), self.size())
        self._layer.paint_arrows(painter, theme, self.arrows)
        paint = partial(self._layer.paint, theme=theme)
        painter.drawPixmap(0, 0, self._picture.get((self._layer, theme), paint))
        self._layer.paint_lit(painter, theme, self._points)
        if self._dragged is not None and self._drag_target is not None:
            painter.setPen(QPen(theme.text, 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(*pixels[self._dragged]), self._drag_target)
            painter.drawEllipse(self._drag_target, 8, 8)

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

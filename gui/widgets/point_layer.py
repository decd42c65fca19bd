"""The points of the canvas, with labels that keep their size at any zoom and never overlap."""

from collections.abc import Mapping, Sequence
from itertools import product

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.arrays import Edge, Floats
from gui.model.highlights import Role
from gui.theme import Theme
from gui.widgets.text import font, laid_out

_FONT = 10
_MOST_LABELS = 260
_ROOM_FOR_A_DISC = 2600  # square pixels
_ALWAYS_NAMED = (Role.PIVOT, Role.SELECTED, Role.UPDATED, Role.REFUSED)


class PointLayer:
    """Places the labels once, for one size and zoom. `captions` are the user's names."""

    def __init__(
        self, pixels: Floats, size: QSize, names: Sequence[str], captions: Sequence[str]
    ) -> None:
        self._places, self._names = pixels.tolist(), names
        self._frame = QRectF(0, 0, size.width(), size.height())
        around = self._frame.adjusted(-10, -10, 10, 10)
        self._visible = [p for p, (x, y) in enumerate(self._places) if around.contains(x, y)]
        self._roomy = len(self._visible) * _ROOM_FOR_A_DISC < size.width() * size.height()
        self._tiles: set[tuple[int, int]] = set()
        self._discs = {
            p: self._disc(p) for p in self._visible if self._roomy and self._claim(self._disc(p))
        }
        self._labels = [(box.center(), names[point]) for point, box in self._discs.items()]
        self._captions: list[tuple[QPointF, str]] = []
        for point in self._visible if len(self._visible) <= _MOST_LABELS else []:
            if point not in self._discs:
                self._labels += self._beside(
                    point, names[point], [(1, -1), (1, 1), (-1, -1), (-1, 1)], 2
                )
        for point in self._visible if self._roomy else []:
            if point < len(captions):
                self._captions += self._beside(
                    point, captions[point], [(0, 1), (0, -1), (1, 0), (-1, 0)], 12
                )

    def paint(self, painter: QPainter, theme: Theme) -> None:
        """All that no event changes."""
        _prepare(painter)
        painter.setPen(QPen(theme.muted, 4, c=Qt.PenCapStyle.RoundCap))
        painter.drawPoints([QPointF(*self._places[point]) for point in self._visible])
        painter.setPen(theme.muted)
        painter.setBrush(theme.base)
        for box in self._discs.values():
            painter.drawRoundedRect(box, 8, 8)
        veil = QColor(theme.base)
        veil.setAlpha(200)
        for centre, text in self._captions:  # Edges would run through a long name.
            _, width, height = laid_out(text, _FONT)
            painter.fillRect(
                QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height), veil
            )
        for color, texts in ((theme.muted, self._captions), (theme.text, self._labels)):
            painter.setPen(color)
            for centre, text in texts:
                _write(painter, centre, text)

    def paint_lit(self, painter: QPainter, theme: Theme, points: Mapping[int, Role]) -> None:
        _prepare(painter)
        for point, role in sorted(points.items(), key=lambda lit: lit[1] in _ALWAYS_NAMED):
            painter.setPen(QPen(theme.color(role), 2.2))
            painter.setBrush(theme.color(role) if role == Role.SELECTED else theme.base)
            if point in self._discs or role in _ALWAYS_NAMED:
                painter.drawRoundedRect(disc := self._disc(point), 8, 8)
                painter.setPen(theme.text)
                _write(painter, disc.center(), self._names[point])
            else:
                painter.drawEllipse(QPointF(*self._places[point]), 3, 3)

    def paint_arrows(self, painter: QPainter, theme: Theme, arrows: Sequence[Edge]) -> None:
        _prepare(painter)
        painter.setPen(QPen(theme.color(Role.TOUR), 1.5))
        for a, b in arrows if self._roomy else ():
            line = QLineF(*self._places[a], *self._places[b])
            if line.length() > 34:
                tip = line.pointAt(0.5 + 3 / line.length())
                for turn in (150, -150):
                    painter.drawLine(QLineF.fromPolar(7, line.angle() + turn).translated(tip))

    def _disc(self, point: int) -> QRectF:
        (x, y), width = self._places[point], max(laid_out(self._names[point], _FONT)[1] + 4, 16)
        return QRectF(x - width / 2, y - 8, width, 16)

    def _beside(
        self, point: int, text: str, sides: list[Edge], gap: int
    ) -> list[tuple[QPointF, str]]:
        """The text at the first side that is free, if any is."""
        (x, y), (_, width, height) = self._places[point], laid_out(text, _FONT)
        box = QRectF(0, 0, width, height - 3)
        for across, down in sides:
            box.moveCenter(
                QPointF(x + across * (gap + width / 2), y + down * (gap + box.height() / 2))
            )
            if self._frame.contains(box) and self._claim(box):
                return [(box.center(), text)]
        return []

    def _claim(self, box: QRectF) -> bool:
        """Take the four-pixel tiles under a box, unless one is taken."""
        across = range(int(box.left() + 1) // 4, int(box.right() - 1) // 4 + 1)
        down = range(int(box.top() + 1) // 4, int(box.bottom() - 1) // 4 + 1)
        tiles = set(product(across, down))
        if free := self._tiles.isdisjoint(tiles):
            self._tiles |= tiles
        return free


def _prepare(painter: QPainter) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(font(_FONT))


def _write(painter: QPainter, centre: QPointF, text: str) -> None:
    static, width, height = laid_out(text, _FONT)
    painter.drawStaticText(centre - QPointF(width / 2, height / 2), static)

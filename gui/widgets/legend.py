"""What each colour, mark and line means."""

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.model.highlights import Role
from gui.theme import LIGHT, Theme
from gui.widgets.marks import draw_mark
from gui.widgets.text import font, laid_out

_FONT = 11
# Each meaning, and whether it shows as a cell and as an edge.
_ITEMS = (
    (Role.TOUR, "circuits", False, True),
    (Role.FORCED, "forced", False, True),
    (Role.SIGMA, "σ edge", True, True),
    (Role.CHOSEN, "chosen", True, True),
    (Role.SECOND, "2nd circuit", False, True),
    (Role.OPERAND, "operand", True, False),
    (Role.UPDATED, "updated, added", True, True),
    (Role.REFUSED, "refused, removed", True, True),
    (Role.PIVOT, "pivot", True, False),
    (Role.CANDIDATE, "candidate", True, False),
)
_ONLY_IN_FIGURES = (
    (Role.BACKDROP, "circuits", False, True),
    (Role.SELECTED, "selected", False, True),
)
_Item = tuple[Role, str, bool, bool]

HEIGHT = 18


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._theme = LIGHT
        self.setFixedSize(_width(_ITEMS), HEIGHT)

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _draw(painter, self._theme, _ITEMS)


def edge_legend(
    roles: Collection[Role], words: Mapping[Role, str]
) -> tuple[int, Callable[[QPainter, Theme], None]]:
    """The width of a legend for these lines, and what draws it. `words` replace the usual."""
    items = [
        (role, words.get(role, text), False, True)
        for role, text, *_ in (*_ITEMS, *_ONLY_IN_FIGURES)
        if role in roles
    ]
    return _width(items), lambda painter, theme: _draw(painter, theme, items)


def _width(items: Sequence[_Item]) -> int:
    return (
        int(
            sum(16 * (cell + edge) + laid_out(text, _FONT)[1] + 12 for _, text, cell, edge in items)
        )
        + 2
    )


def _draw(painter: QPainter, theme: Theme, items: Sequence[_Item]) -> None:
    painter.setFont(font(_FONT))
    x = 0.0
    for role, text, cell, edge in items:
        if cell:
            draw_mark(painter, theme, role, QRectF(round(x), 3, 13, 12))
            x += 16
        if edge:
            painter.setPen(theme.pen(role))
            painter.drawLine(QLineF(x, 9, x + 14, 9))
            x += 16
        painter.setPen(theme.muted)
        painter.drawText(QRectF(x + 1, 0, 200, HEIGHT), Qt.AlignmentFlag.AlignVCenter, text)
        x += laid_out(text, _FONT)[1] + 12

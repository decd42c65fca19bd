"""What each colour, mark and line means."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.model.lights import Role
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


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._theme = LIGHT
        widths = (
            16 * (cell + edge) + laid_out(text, _FONT)[1] + 12 for _, text, cell, edge in _ITEMS
        )
        self.setFixedSize(int(sum(widths)) + 2, 18)

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(font(_FONT))
            x = 0.0
            for role, text, cell, edge in _ITEMS:
                if cell:
                    draw_mark(painter, self._theme, role, QRectF(round(x), 3, 13, 12))
                    x += 16
                if edge:
                    painter.setPen(self._theme.pen(role))
                    painter.drawLine(QLineF(x, 9, x + 14, 9))
                    x += 16
                painter.setPen(self._theme.muted)
                painter.drawText(QRectF(x + 1, 0, 200, 18), Qt.AlignmentFlag.AlignVCenter, text)
                x += laid_out(text, _FONT)[1] + 12

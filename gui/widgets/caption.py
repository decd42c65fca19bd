"""A few lines of plain text that never change the layout around them."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.widgets.text import SMALLEST, font, px, tooltip

_FLAGS = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter


class Caption(QWidget):
    """The tooltip has all of a text that does not fit."""

    def __init__(self, size: int, lines: int, *, muted: bool = False) -> None:
        super().__init__()
        self.text, self._size, self._lines = "", size, lines
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def set_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setToolTip(tooltip(text))
            self.setAccessibleDescription(text)
            self.update()

    def set_lines(self, lines: int) -> None:
        self._lines = lines
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return QSize(0, QFontMetrics(font(self._size)).lineSpacing() * self._lines + px(4))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_fitted(painter, self.rect().adjusted(px(8), 0, -px(8), 0), self.text, self._size)


def draw_fitted(painter: QPainter, room: QRect, text: str, size: int) -> None:
    """Text that is too long shrinks a little, then loses its end."""
    least = max(size * 3 // 4, SMALLEST)
    while size > least and not _fits(text, size, room):
        size -= 1
    while len(text) > 10 and not _fits(text, size, room):
        text = text[: len(text) * 9 // 10] + "…"
    painter.setFont(font(size))
    painter.drawText(room, _FLAGS, text)


def _fits(text: str, size: int, room: QRect) -> bool:
    return QFontMetrics(font(size)).boundingRect(room, _FLAGS, text).height() <= room.height()

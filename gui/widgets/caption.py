"""A few lines of plain text that never change the layout around them."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.widgets.text import font, tooltip

_FLAGS = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter
_SMALLEST = 10


class Caption(QWidget):
    """Text that is too long shrinks a little, then loses its end. The tooltip has all of it."""

    def __init__(self, pixels: int, lines: int) -> None:
        super().__init__()
        self.text, self._pixels = "", pixels
        self.setFixedHeight(QFontMetrics(font(pixels)).lineSpacing() * lines + 6)

    def set_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setToolTip(tooltip(text))
            self.setAccessibleDescription(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        room, pixels, text = self.rect().adjusted(8, 0, -8, 0), self._pixels, self.text
        while pixels > max(self._pixels - 3, _SMALLEST) and not _fits(text, pixels, room):
            pixels -= 1
        while len(text) > 10 and not _fits(text, pixels, room):
            text = text[: len(text) * 9 // 10] + "…"
        with QPainter(self) as painter:
            painter.setFont(font(pixels))
            painter.drawText(room, _FLAGS, text)


def _fits(text: str, pixels: int, room: QRect) -> bool:
    return QFontMetrics(font(pixels)).boundingRect(room, _FLAGS, text).height() <= room.height()

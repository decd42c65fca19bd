"""Keeping the part of a widget that seldom changes as a picture."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from gui.widgets.text import text_scale


class KeptPicture:
    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._key: object = None
        self.latest = QPixmap()

    def get(
        self, key: object, paint: Callable[[QPainter], None], ground: QColor | None = None
    ) -> QPixmap:
        """Painted again only if `key`, the size, the text size or the screen has changed.

        With a `ground` the picture is opaque, and far quicker to copy.
        """
        size, ratio = self._widget.size(), self._widget.devicePixelRatioF()
        if (key, size, ratio, text_scale()) != self._key:
            self._key, self.latest = (key, size, ratio, text_scale()), QPixmap(size * ratio)
            self.latest.setDevicePixelRatio(ratio)
            self.latest.fill(ground or Qt.GlobalColor.transparent)
            with QPainter(self.latest) as painter:
                paint(painter)
        return self.latest

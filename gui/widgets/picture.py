"""Keeping the part of a widget that seldom changes as a picture."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget


class KeptPicture:
    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._key: object = None
        self._pixmap = QPixmap()

    def get(self, key: object, paint: Callable[[QPainter], None]) -> QPixmap:
        """Painted again only if `key`, the size or the screen has changed."""
        size, ratio = self._widget.size(), self._widget.devicePixelRatioF()
        if (key, size, ratio) != self._key:
            self._key, self._pixmap = (key, size, ratio), QPixmap(size * ratio)
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(self._pixmap) as painter:
                paint(painter)
        return self._pixmap

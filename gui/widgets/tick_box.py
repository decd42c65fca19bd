"""Tick boxes that can be seen on a dark list."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem


class TickBoxDelegate(QStyledItemDelegate):
    """Fusion outlines a box in a darker shade of the window colour, which is lost in the dark."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        palette = QPalette(option.palette)
        palette.setColor(QPalette.ColorRole.Window, palette.placeholderText().color().lighter())
        option.palette = palette

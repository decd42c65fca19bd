"""Wrapped lines of plain text, any of which may lead to an event."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from gui.model.highlights import Role
from gui.theme import Theme
from gui.widgets.text import font

_DEPTH = Qt.ItemDataRole.UserRole


class Item(NamedTuple):
    text: str
    event: int | None = None
    heading: bool = False
    faint: bool = False
    depth: int = 0


class _Indenter(QStyledItemDelegate):
    """Indents a whole wrapped line, by room for an icon that is never drawn."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if depth := index.data(_DEPTH):
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration
            option.decorationSize = QSize(14 * depth - 6, 1)


class LineList(QListWidget):
    followed = Signal(object)  # the event of a line that was clicked

    def __init__(self) -> None:
        super().__init__()
        self.lines: Sequence[Item] = ()
        self._theme: Theme | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFont(font(12))
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setItemDelegate(_Indenter(self))
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.clicked.connect(self._follow)
        self.activated.connect(self._follow)

    def show_lines(self, lines: Sequence[Item], theme: Theme) -> None:
        """Rows are reused, so the scroll position and the keyboard's place survive a step."""
        old, self.lines = (self.lines if theme is self._theme else ()), lines
        self._theme = theme
        while self.count() > len(lines):
            self.takeItem(self.count() - 1)
        for row, line in enumerate(lines):
            if row == self.count():
                self.addItem(QListWidgetItem())
            if row >= len(old) or line != old[row]:
                item, linked = self.item(row), line.event is not None
                item.setText(f"{line.text}  ↗" if linked else line.text)
                item.setData(_DEPTH, line.depth)
                item.setFont(font(12, bold=line.heading))
                color = theme.color(Role.CHOSEN) if linked else theme.text
                item.setForeground(theme.muted if line.faint else color)
                item.setToolTip(f"Go to event {line.event:,}" if linked else "")

    def _follow(self) -> None:
        if 0 <= self.currentRow() < len(self.lines):
            event = self.lines[self.currentRow()].event
            if event is not None:
                self.followed.emit(event)

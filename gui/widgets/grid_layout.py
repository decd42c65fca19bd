"""Where a grid's cells go, for a given room and zoom."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF

from gui.widgets.grid_data import GridData
from gui.widgets.text import laid_out, px

HEADER_FONT = 10
HEADER_LINE = 15
_FONTS = (12, 11, 10)  # A table that fits at one of these sizes is shown whole.
_SCROLLING_FONT = 11
_SMALLEST_FONT = 8


@dataclass(frozen=True)
class GridLayout:
    """`font` is a size before scaling, or 0 for a heat map. The cells start at (left, top)."""

    rows: int
    columns: int
    cell_width: float
    cell_height: float
    font: int
    left: int
    top: int
    room_width: int
    room_height: int
    label_width: int  # of `left`, for the rows' labels
    label_height: int  # of `top`

    @classmethod
    def fit(
        cls, data: GridData, width: int, height: int, zoom: float, scale: float
    ) -> "GridLayout":
        """`scale` is the present text size, which a kept layout depends on."""
        rows, columns = data.values.shape
        left = max(
            _width(data.row_header[-1:], HEADER_FONT), _width(data.row_header[:5], HEADER_FONT)
        )
        label_width = min(_longest(data.row_labels), width // 4)
        label_height = min(_longest(data.column_labels), height // 4)
        left = max(left + px(5), px(22)) + label_width
        top = px(HEADER_LINE) * len(data.column_headers) + 2 + label_height
        room_width, room_height = max(width - left, 1), max(height - top, 1)
        share_width, share_height = room_width / columns, room_height / rows

        def smallest_cell(font: int) -> tuple[int, int]:
            header = _width([names[-1] for names in data.column_headers], HEADER_FONT)
            padding = px(2 if font == _FONTS[-1] else 4)
            return max(_width(data.widest, font), header) + padding, px(font + 4)

        fitting = (
            f for f in _FONTS if smallest_cell(f)[0] <= share_width and px(f + 4) <= share_height
        )
        font = next(fitting, _SCROLLING_FONT)
        least_width, least_height = smallest_cell(font)
        cell_width = (
            min(share_width, least_width + px(28))
            if least_width <= share_width
            else least_width + 3
        )
        cell_height = (
            min(share_height, 26 * scale) if least_height <= share_height else least_height + 2
        )
        cell_width, cell_height, font = cell_width * zoom, cell_height * zoom, int(font * zoom)
        if font < _SMALLEST_FONT:
            font = 0
            cell_width = max(cell_height, share_width)
            cell_height = max(cell_height, share_height)
        return cls(
            rows,
            columns,
            cell_width,
            cell_height,
            font,
            left,
            top,
            room_width,
            room_height,
            label_width,
            label_height,
        )

    @property
    def overflow(self) -> tuple[int, int]:
        """How far the grid can scroll across and down."""
        across = math.ceil(self.columns * self.cell_width - self.room_width - 0.01)
        down = math.ceil(self.rows * self.cell_height - self.room_height - 0.01)
        return max(across, 0), max(down, 0)

    def cell(self, row: int, column: int, scroll: QPointF) -> QRectF:
        x, y = column * self.cell_width - scroll.x(), row * self.cell_height - scroll.y()
        return QRectF(self.left + x, self.top + y, self.cell_width, self.cell_height)

    def at(self, position: QPointF, scroll: QPointF) -> tuple[int, int] | None:
        """The cell under a position. In a header, the other coordinate is -1."""
        x, y = position.x() - self.left, position.y() - self.top
        row = int((y + scroll.y()) // self.cell_height) if y >= 0 else -1
        column = int((x + scroll.x()) // self.cell_width) if x >= 0 else -1
        return (row, column) if row < self.rows and column < self.columns else None

    def visible(self, scroll: QPointF) -> tuple[range, range]:
        """A column shows whole or not at all, since part of a number would read as another."""
        width = max(self.room_width + 0.1 - self.cell_width, 1) if self.font else self.room_width
        return (
            _span(scroll.y(), self.room_height, self.cell_height, self.rows),
            _span(scroll.x(), width, self.cell_width, self.columns),
        )


def _span(offset: float, room: float, step: float, count: int) -> range:
    return range(int(offset / step + 0.001), min(math.ceil((offset + room) / step), count))


def _longest(labels: Sequence[str]) -> int:
    return _width(sorted(labels, key=len)[-8:], HEADER_FONT) + px(8) if labels else 0


def _width(texts: Sequence[str], font: int) -> int:
    return math.ceil(max(laid_out(text, font)[1] for text in texts))

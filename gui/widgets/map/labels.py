"""Places each point's label once, where it cannot be taken for another point's.

A number goes in a disc on its point if the disc covers no other. Other text goes beside its point
if that is the nearest one to it, or else further off at the end of a line, or else nowhere.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize

from engine.arrays import Floats
from gui.model.scene import Labelling
from gui.widgets.text import laid_out, px

_MOST_LABELLED = 260  # points in sight
_ROOM_FOR_A_DISC = 60  # pixels each way, on average
_TILE = 2
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)], float)
_CLEARANCE = 3  # pixels by which a label is nearer to its point than to any other


class Label(NamedTuple):
    text: str
    box: QRectF
    has_leader: bool = False


class PointLabels:
    def __init__(
        self,
        pixels: Floats,
        size: QSize,
        numbers: Sequence[str],
        names: Sequence[str],
        labelling: Labelling,
    ) -> None:
        self._pixels, self._frame = pixels[: len(numbers)], QRectF(0, 0, *size.toTuple())
        inside = ((self._pixels >= 0) & (self._pixels <= size.toTuple())).all(axis=1)
        self.visible: list[int] = np.flatnonzero(inside).tolist()
        room = (size.width() * size.height() / max(len(self.visible), 1)) ** 0.5
        self.is_roomy = room >= px(_ROOM_FOR_A_DISC)
        self.font = 12 if room >= px(2 * _ROOM_FOR_A_DISC) else 10
        self.discs: dict[int, Label] = {}
        self.beside: dict[int, Label] = {}
        if labelling is Labelling.NONE or len(self.visible) > _MOST_LABELLED:
            return
        self._taken = np.zeros((size.height() // _TILE + 1, size.width() // _TILE + 1), bool)
        self._others = self._pixels[self.visible]
        if not names or labelling is Labelling.NUMBERS:
            names = ()
        elif labelling is Labelling.NAMES:
            numbers = [""] * len(numbers)
        for point in self.visible if self.is_roomy and numbers[0] else ():
            self._try_disc(point, numbers[point])
        for x, y in self._others.tolist():
            self._claim(QRectF(x - px(2), y - px(2), px(4), px(4)), force=True)
        self._radii = np.array([px(self.font + 7) / 2 * (p in self.discs) for p in self.visible])
        texts = {}
        for point in self.visible:
            name = names[point] if point < len(names) else ""
            if text := name if point in self.discs else f"{numbers[point]} {name}".strip():
                texts[point] = text
        for reach in (0, px(14), px(30)):
            texts = {p: text for p, text in texts.items() if not self._try_beside(p, text, reach)}

    def _try_disc(self, point: int, text: str) -> None:
        height = px(self.font + 7)
        box = QRectF(0, 0, max(laid_out(text, self.font)[1] + px(5), height), height)
        box.moveCenter(QPointF(*self._pixels[point]))
        gaps = np.abs(self._others - self._pixels[point]) - np.array(box.size().toTuple()) / 2
        if (gaps.max(axis=1) < px(_CLEARANCE + 1)).sum() == 1 and self._claim(box):
            self.discs[point] = Label(text, box)

    def _try_beside(self, point: int, text: str, reach: int) -> bool:
        _, width, height = laid_out(text, self.font)
        half = np.array([width, height - px(2)]) / 2
        own = (
            np.array(self.discs[point].box.size().toTuple()) / 2 + 2
            if point in self.discs
            else px(4) + 1
        )
        directions = _SIDES / np.hypot(*_SIDES.T)[:, None]
        centres = self._pixels[point] + _SIDES * (half + own * 0.9 + 1) + directions * reach
        outside = np.maximum(np.abs(self._others - centres[:, None]) - half, 0)
        distances = np.hypot(outside[..., 0], outside[..., 1])
        distances -= self._radii
        mine = distances[:, self.visible.index(point)].copy()
        distances[:, self.visible.index(point)] = np.inf
        nearest_other = distances.min(axis=1)
        clear = nearest_other - (px(_CLEARANCE + 6) if reach else mine + px(_CLEARANCE))
        clear -= min(width / 8, px(10))  # A long name reaches further, and so needs more room.
        for side in np.argsort(-np.minimum(clear, px(12)), kind="stable").tolist():
            box = QRectF(*(centres[side] - half), *(2 * half))
            if clear[side] >= 0 and self._frame.contains(box) and self._claim(box):
                self.beside[point] = Label(text, box, has_leader=bool(reach))
                return True
        return False

    def _claim(self, box: QRectF, *, force: bool = False) -> bool:
        """Take the room under a box, unless some of it is taken."""
        left, top, right, bottom = (
            max(int(edge) // _TILE, 0)
            for edge in (box.left(), box.top(), box.right(), box.bottom())
        )
        tiles = self._taken[top : bottom + 1, left : right + 1]
        if free := force or not tiles.any():
            tiles[:] = True
        return bool(free)

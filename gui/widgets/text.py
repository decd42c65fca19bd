"""Text: one size that scales it all, users' text as text, and many short strings drawn quickly."""

import html
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPalette, QStaticText
from PySide6.QtWidgets import QApplication, QLabel

SMALLEST = 10  # No text is designed smaller.

_scale = 1.0  # Like the application's font, which changes with it, it is the same everywhere.


def text_scale() -> float:
    return _scale


def set_text_scale(scale: float) -> None:
    global _scale
    _scale = scale


@contextmanager
def text_scaled(scale: float) -> Iterator[float]:
    """For a figure, or a drawing whose painter does the scaling. Yields the size before."""
    before = _scale
    set_text_scale(scale)
    try:
        yield before
    finally:
        set_text_scale(before)


def px(length: float) -> int:
    """A length that was designed for the normal text size, at the present one."""
    return round(length * _scale)


def font(size: float, *, bold: bool = False) -> QFont:
    """`size` is in pixels at the normal text size."""
    return _font(px(size), bold)


def laid_out(text: str, size: float) -> tuple[QStaticText, float, float]:
    """The text ready to draw in `font(size)`, with its width and height."""
    return _laid_out(text, px(size))


def elided(
    text: str, size: float, width: float, mode: Qt.TextElideMode = Qt.TextElideMode.ElideMiddle
) -> str:
    return QFontMetrics(font(size)).elidedText(text, mode, int(width))


def plain_label(text: str = "", *, wrap: bool = True) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    return label


def muted_label(text: str = "") -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def bold() -> QFont:
    """Sets only the weight, so that a widget's size still follows the application's."""
    heavy = QFont()
    heavy.setBold(True)
    return heavy


def tooltip(text: str) -> str:
    """Qt would read a<b and c>d as HTML."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def mnemonic_free(text: str) -> str:
    """For menus and tabs, where & would underline the next letter."""
    return text.replace("&", "&&")


def _font(pixels: int, is_bold: bool) -> QFont:
    sized = QApplication.font()
    sized.setPixelSize(max(pixels, 1))
    sized.setBold(is_bold)
    return sized


@lru_cache(maxsize=20_000)
def _laid_out(text: str, pixels: int) -> tuple[QStaticText, float, float]:
    static = QStaticText(text)
    static.setTextFormat(Qt.TextFormat.PlainText)
    static.prepare(font=_font(pixels, False))
    return static, static.size().width(), static.size().height()

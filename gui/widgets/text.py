"""Showing users' text as text, and drawing many short strings quickly."""

import html
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QPalette, QStaticText
from PySide6.QtWidgets import QApplication, QLabel


def plain_label(text: str = "", *, wrap: bool = True) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    return label


def muted_label(text: str = "") -> QLabel:
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def tooltip(text: str) -> str:
    """Qt would read a<b and c>d as HTML."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def mnemonic_free(text: str) -> str:
    """For menus and tabs, where & would underline the next letter."""
    return text.replace("&", "&&")


def font(pixels: int, *, bold: bool = False) -> QFont:
    sized = QApplication.font()
    sized.setPixelSize(pixels)
    sized.setBold(bold)
    return sized


@lru_cache(maxsize=20_000)
def laid_out(text: str, pixels: int) -> tuple[QStaticText, float, float]:
    """The text ready to draw in `font(pixels)`, with its width and height."""
    static = QStaticText(text)
    static.setTextFormat(Qt.TextFormat.PlainText)
    static.prepare(font=font(pixels))
    return static, static.size().width(), static.size().height()

"""Saving a view as a file."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from engine.errors import InputError
from gui.window import MainWindow


def export(window: MainWindow, name: str, path: Path) -> None:
    widget: QWidget = window if name == "window" else window.docks.reveal(name)
    QApplication.processEvents()
    if not widget.grab().save(str(path)):
        raise InputError(f"{path} cannot be written.")

"""The files that a window has read, which nothing that it saves may replace."""

from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWidget


class _InputFiles(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.paths: set[Path] = set()


def note_input(widget: QWidget, path: Path) -> None:
    _of(widget).paths.add(path.absolute())


def input_files(widget: QWidget) -> list[Path]:
    return sorted(_of(widget).paths)


def _of(widget: QWidget) -> _InputFiles:
    """The list belongs to the main window, whichever view or dialog chose the file."""
    while parent := widget.parentWidget():
        widget = parent
    found = widget.findChild(_InputFiles, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return found or _InputFiles(widget)

"""File dialogs that remember their folder, and the list of recent files."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.dialogs.messages import closing

_MOST_RECENT = 10


class Files:
    def __init__(self, window: QWidget, settings: QSettings) -> None:
        self._window, self._settings = window, settings

    @property
    def recent(self) -> list[Path]:
        saved = self._settings.value("recent") or []
        # An INI file gives a list of one back as a plain string.
        return [Path(str(path)) for path in (saved if isinstance(saved, list) else [saved])]

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent])
        self._settings.setValue("recent", list(map(str, paths))[:_MOST_RECENT])

    def choose_to_open(self, title: str) -> Path | None:
        return self._noting_folder(choose_existing(self._window, title, self._folder))

    def choose_to_save(self, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
        """`formats` describes each suffix. A name typed without one gets the chosen format's."""
        filters = {f"{text} (*.{suffix})": suffix for suffix, text in formats.items()}
        dialog = QFileDialog(self._window, title, self._folder, ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(formats)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        dialog.selectFile(re.sub(r"[^\w-]+", "-", stem).strip("-"))
        return self._noting_folder(_ask(dialog))

    @property
    def _folder(self) -> str:
        return str(self._settings.value("folder") or "")

    def _noting_folder(self, path: Path | None) -> Path | None:
        if path:
            self._settings.setValue("folder", str(path.parent))
        return path


def choose_existing(parent: QWidget, title: str, folder: str = "") -> Path | None:
    dialog = QFileDialog(parent, title, folder)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask(dialog)


def _ask(dialog: QFileDialog) -> Path | None:
    with closing(dialog):
        return Path(dialog.selectedFiles()[0]) if dialog.exec() else None

"""File dialogs that remember their folder."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.dialogs.messages import closing
from gui.settings import Settings


class Files:
    def __init__(self, window: QWidget, settings: Settings) -> None:
        self._window, self._settings = window, settings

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
        return self._settings.text("folder")

    def _noting_folder(self, path: Path | None) -> Path | None:
        if path:
            self._settings.set("folder", str(path.parent))
        return path


def choose_existing(parent: QWidget, title: str, folder: str = "") -> Path | None:
    dialog = QFileDialog(parent, title, folder)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask(dialog)


def _ask(dialog: QFileDialog) -> Path | None:
    with closing(dialog):
        return Path(dialog.selectedFiles()[0]) if dialog.exec() else None

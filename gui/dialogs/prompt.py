"""Asking for one line of text."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from gui.dialogs.form import FormDialog
from gui.widgets.text import plain_label

_Answer = TypeVar("_Answer")


class Prompt(FormDialog[_Answer]):
    """`understand` turns the text into the answer, or raises InputError."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        question: str,
        text: str,
        understand: Callable[[str], _Answer],
    ) -> None:
        super().__init__(parent, title)
        self._understand = understand
        self.form.addRow(plain_label(question))
        self.field = self.add_text("", text)
        self.field.setAccessibleName(question)

    def read(self) -> _Answer:
        return self._understand(self.field.text().strip())

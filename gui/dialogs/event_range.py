"""Asking for a range of events."""

from PySide6.QtWidgets import QWidget

from engine.errors import InputError
from engine.trace.state import State
from gui.dialogs.form import FormDialog
from gui.widgets.text import muted_label


class EventRangeDialog(FormDialog[range]):
    def __init__(self, parent: QWidget, state: State) -> None:
        super().__init__(parent, "Which events?")
        trace, start = state.trace, state.round_start.id
        self.form.addRow(
            muted_label(f"The current round is filled in. The cursor is at {state.at:,}.")
        )
        self.first = self.add_number("&From", 0, len(trace) - 1, start)
        last = trace.span(start)[-1]
        self.last = self.add_number("&To", 0, len(trace) - 1, last)

    def read(self) -> range:
        if self.first.value() > self.last.value():
            raise InputError("The range ends before it starts.")
        return range(self.first.value(), self.last.value() + 1)

"""The breakpoints, each with its hits."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from engine.queries.hits import describe
from engine.trace.notation import counted
from gui.dialogs.condition import ConditionDialog
from gui.model.session import Session
from gui.views.base.view import View
from gui.widgets.button_row import ButtonRow
from gui.widgets.text import muted_label
from gui.widgets.tick_box import TickBoxDelegate


class BreakpointsView(View):
    name, label, keys = "breakpoints", "Breakpoints", "Ctrl+Shift+F9"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.list = QListWidget()
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setItemDelegate(TickBoxDelegate(self))
        self.list.itemChanged.connect(self._toggle)
        self.list.activated.connect(self.edit)
        self.row = ButtonRow({"Add…": self.add, "Edit…": self.edit, "Remove": self.remove})
        hint = muted_label(
            "Or right-click a cell, edge, point, cycle or event. F5 continues to the next hit."
        )
        hint.setMargin(4)
        for widget in (self.list, self.row, hint):
            self.body.addWidget(widget)
        self.focus_on(self.list)
        session.notebook.changed.connect(self.invalidate)

    def grow(self) -> None:
        self.invalidate()

    def add(self) -> None:
        if condition := ConditionDialog(self, "Add a breakpoint", self.session.state.matrix).ask():
            self.session.notebook.add_breakpoint(condition)

    def edit(self) -> None:
        notebook, matrix = self.session.notebook, self.session.state.matrix
        if (index := self._current()) is None:
            return
        old = notebook.breakpoints[index]
        condition = ConditionDialog(self, "Edit the breakpoint", matrix, old.condition).ask()
        if condition:
            notebook.remove_breakpoint(index)
            notebook.add_breakpoint(condition)

    def remove(self) -> None:
        if (index := self._current()) is not None:
            self.session.notebook.remove_breakpoint(index)

    def refresh(self) -> None:
        session, notebook = self.session, self.session.notebook
        with QSignalBlocker(self.list):
            while self.list.count() > len(notebook.breakpoints):
                self.list.takeItem(self.list.count() - 1)
            for row, stop in enumerate(notebook.breakpoints):
                if row == self.list.count():
                    self.list.addItem(QListWidgetItem())
                    self.list.setCurrentRow(row)
                events = notebook.hits(stop.condition).events
                passed = events.searchsorted(events.dtype.type(session.cursor), "right")
                item = self.list.item(row)
                item.setText(
                    f"{describe(stop.condition, session.notation)} – "
                    f"{counted(len(events), 'hit')}, {passed:,} so far"
                )
                item.setCheckState(
                    Qt.CheckState.Checked if stop.enabled else Qt.CheckState.Unchecked
                )
        for text in ("Edit…", "Remove"):
            self.row.buttons[text].setEnabled(bool(notebook.breakpoints))

    def _current(self) -> int | None:
        """The row in hand, or else the last."""
        count = len(self.session.notebook.breakpoints)
        return None if not count else self.list.currentRow() % count

    def _toggle(self, item: QListWidgetItem) -> None:
        enabled = item.checkState() == Qt.CheckState.Checked
        self.session.notebook.enable_breakpoint(self.list.row(item), enabled)

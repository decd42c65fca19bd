"""Shows how a file was read, and lets the user change that."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem, QTabWidget, QWidget

from engine.errors import InputError
from engine.formats.reading import Reading
from engine.problem.problem import Problem
from gui.dialogs.form import FormDialog
from gui.model.tasks import Interpretation, interpret
from gui.model.worker import Worker
from gui.widgets.text import bold, muted_label, plain_label

_SHOWN = 30
_ENCODINGS = (
    "utf-8",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp932",
    "gb18030",
    "cp949",
)
_CHOICES = {
    "form": (
        "&Holds",
        {
            "matrix": "A matrix",
            "points": "Points: x, y",
            "latlon": "Points: latitude, longitude",
            "lonlat": "Points: longitude, latitude",
            "edges": "Edges, both ways",
            "arcs": "Arcs, one way",
        },
    ),
    "labels": (
        "&Labels",
        {"none": "None", "across": "Across", "down": "Down", "both": "Across and down"},
    ),
    "symmetrize": (
        "S&ymmetrize",
        {
            "no": "No: keep both directions",
            "lower": "By the lower triangle",
            "upper": "By the upper triangle",
            "min": "By the smaller cost",
            "max": "By the larger cost",
        },
    ),
    "decimal": ("&Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "encoding": ("&Encoding", {name: name for name in _ENCODINGS}),
}


class PreviewDialog(FormDialog[Problem]):
    def __init__(self, parent: QWidget, source: Path | str, first: Interpretation) -> None:
        super().__init__(
            parent,
            f"How to read {source.name if isinstance(source, Path) else 'the pasted text'}",
            "Run",
        )
        self.resize(720, 600)
        self._source, self._current = source, first
        self.reader = Worker(self)
        self.reader.failed.connect(self.complain)
        self.finished.connect(self.reader.cancel)
        choices = dict(_CHOICES)
        if len(first.report.sheets) > 1:
            choices["sheet"] = ("&Sheet", {name: name for name in first.report.sheets})
        if len(first.report.columns) > 1:
            choices["column"] = ("&Cost column", {name: name for name in first.report.columns})
        self.boxes = {}
        for name, (label, texts) in choices.items():
            items = [("Work it out", None), *((text, value) for value, text in texts.items())]
            self.boxes[name] = self.add_choice(label, items)
            self.boxes[name].currentIndexChanged.connect(self._read_again)
        self.doubts, self.notes = plain_label(), muted_label()
        self.doubts.setFont(bold())
        self.costs, self.cells, self._tabs = QTableWidget(), QTableWidget(), QTabWidget()
        self._tabs.addTab(self.costs, "Costs as read")
        self._tabs.addTab(self.cells, "Cells in the file")
        for place, widget in enumerate((self.doubts, self.notes, self._tabs)):
            self.column.insertWidget(place, widget, int(widget is self._tabs))
        self._show(first)

    def read(self) -> Problem:
        if self._current.problem is None:
            raise InputError(self._current.error)
        return self._current.problem

    def _read_again(self) -> None:
        self.ok.setEnabled(False)
        reading = Reading(**{name: box.currentData() for name, box in self.boxes.items()})
        self.reader.start(self._show, interpret, self._source, reading)

    def _show(self, interpretation: Interpretation) -> None:
        problem, error, report = self._current = interpretation
        self.ok.setEnabled(problem is not None)
        self.complain(error)
        self.doubts.setText("\n".join(report.doubts))
        self.doubts.setVisible(bool(report.doubts))
        settled = [note for note in report.notes if not note.startswith(tuple(report.doubts))]
        self.notes.setText(" ".join(settled))
        _fill(self.cells, report.first_rows, ())
        rows = problem.costs[:_SHOWN, :_SHOWN].tolist() if problem else []
        costs = [["∞" if math.isinf(cost) else f"{cost:.8g}" for cost in row] for row in rows]
        _fill(
            self.costs, costs, [label[:24] for label in problem.labels[:_SHOWN]] if problem else ()
        )
        self._tabs.setTabText(
            0, f"Costs as read: {problem.n} points" if problem else "Costs as read"
        )
        self._tabs.setCurrentIndex(0 if problem else 1)


def _fill(table: QTableWidget, rows: Sequence[Sequence[str]], labels: Sequence[str]) -> None:
    table.clear()
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setTabKeyNavigation(False)
    table.verticalHeader().setDefaultSectionSize(22)
    table.setRowCount(len(rows))
    table.setColumnCount(max(map(len, rows), default=0))
    table.setHorizontalHeaderLabels(labels)
    table.setVerticalHeaderLabels(labels)
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            table.setItem(r, c, QTableWidgetItem(text[:60]))
    table.resizeColumnsToContents()

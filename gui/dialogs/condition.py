"""Building a condition from fields. Nothing typed here is ever evaluated."""

import math
from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox, QWidget

from engine.errors import InputError
from engine.formats.values.numbers import to_number
from engine.problem.working import WorkingMatrix
from engine.trace.annotations import COMPARISONS, REASONS, Condition
from engine.trace.details import Layer, word
from engine.trace.kinds import Kind
from engine.trace.notation import counted, typed_points
from gui.dialogs.form import FormDialog
from gui.widgets.text import muted_label

_EVERYTHING = Condition()


class ConditionDialog(FormDialog[Condition]):
    def __init__(
        self, parent: QWidget, title: str, matrix: WorkingMatrix, old: Condition = _EVERYTHING
    ) -> None:
        super().__init__(parent, title)
        self._names = matrix.names
        self.form.addRow(muted_label("An event must meet every field that you fill in."))
        self.kind = self._add_words("&Kind", map(word, Kind), old.kind)
        self.cycle_class = self._add_words("Cycle c&lass", map(word, Layer), old.cycle_class)
        self.reason = self._add_words("&Reason refused or cut", REASONS, old.reason)
        self.table = self._add_words("&Table", map(word, Layer), old.table)
        self.cell = self.add_text("C&ell", self._written(old.cell), "row and column, such as 5 4")
        self.point = self.add_text(
            "&Point", self._written([old.point] if old.point else None), "such as 7"
        )
        self.edge = self.add_text("E&dge", self._written(old.edge), "two points, such as 1 7")
        signs = [(sign, sign) for sign in COMPARISONS]
        self.comparison = self.add_choice("&Value is", signs, old.value and old.value[0])
        self.value = self.add_text("&Number", f"{old.value[1]:.15g}" if old.value else "", "any")

    def read(self) -> Condition:
        text, value = self.value.text().strip(), None
        if text:
            if not math.isfinite(to_number(text)):
                raise InputError(f"{text!r} is not a number.")
            value = (self.comparison.currentData(), to_number(text))
        cell, edge = self._points(self.cell.text(), 2), self._points(self.edge.text(), 2)
        return Condition(
            kind=self.kind.currentData(),
            cycle_class=self.cycle_class.currentData(),
            reason=self.reason.currentData(),
            table=self.table.currentData(),
            cell=(cell[0], cell[1]) if cell else None,
            point=next(iter(self._points(self.point.text(), 1)), None),
            edge=(edge[0], edge[1]) if edge else None,
            value=value,
        )

    def _add_words(self, label: str, words: Iterable[str], current: str | None) -> QComboBox:
        choices = [(text.replace("_", " "), text) for text in words]
        return self.add_choice(label, [("any", None), *choices], current)

    def _written(self, points: Iterable[int] | None) -> str:
        return " ".join(self._names[point - 1] for point in points or ())

    def _points(self, text: str, count: int) -> list[int]:
        points = typed_points(text, self._names)
        if len(points) not in (0, count):
            raise InputError(f"{text!r} should name {counted(count, 'point')}.")
        return [point + 1 for point in points]

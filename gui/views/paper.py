"""The paper's items in its order, each with its standing and a way to see it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QVBoxLayout

from engine.errors import InputError
from engine.paper import example4
from engine.paper.items import ITEMS, PaperItem, Standing
from engine.paper.remarks import Remark
from engine.paper.samples import is_run_of
from engine.paper.small_examples import example2, partial_sums
from gui.model.session import Session
from gui.views.base.view import View
from gui.widgets.button_row import ButtonRow
from gui.widgets.line_list import Item, LineList
from gui.widgets.sums_plot import SumsPlot
from gui.widgets.text import px

_SIGNS = {
    Standing.DEFINITION: "·",
    Standing.HOLDS: "✓",
    Standing.FALSE: "✕",
    Standing.UNPROVEN: "?",
}
_SHOW, _COMPARE = "Show me", "Compare with the corrected run"


class PaperView(View):
    name, label, keys = "paper", "Paper", "Ctrl+Shift+P"

    item_wanted = Signal(object)
    place_wanted = Signal(object)
    corrected_run_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.items, self.list, self.plot = QListWidget(), LineList(), SumsPlot()
        self.items.addItems([f"{_SIGNS[item.standing]}  {item.title}" for item in ITEMS])
        self.items.setFrameShape(QListWidget.Shape.NoFrame)
        self.weights = QLineEdit(placeholderText="A cycle's weights, such as -7 4 2")
        self.weights.setAccessibleName("Weights")
        self.bar = ButtonRow({_SHOW: self._show_me, _COMPARE: self.corrected_run_wanted.emit})
        self.body.addLayout(row := QHBoxLayout(), 1)
        row.addWidget(self.items)
        row.addLayout(page := QVBoxLayout(), 1)
        for widget, share in ((self.list, 3), (self.plot, 2), (self.weights, 0)):
            page.addWidget(widget, share)
        self.body.addWidget(self.bar)
        self.bar.row.setDirection(QHBoxLayout.Direction.RightToLeft)
        self.focus_on(self.items)
        self._version: object = None
        self.items.setCurrentRow(0)
        self.items.currentRowChanged.connect(self._turn_page)
        self.items.activated.connect(self._show_me)
        self.weights.textChanged.connect(self.invalidate)
        self.list.picked.connect(self.place_wanted)

    @property
    def item(self) -> PaperItem:
        return ITEMS[max(self.items.currentRow(), 0)]

    def reset(self) -> None:
        self._version = None

    def grow(self) -> None:
        self.invalidate()

    def refresh(self) -> None:
        item = self.item
        version = (item, self.weights.text(), self.session.running, self.theme, px(100))
        if version == self._version:
            return
        self._version = version
        self.items.setFixedWidth(px(168))
        self.weights.setVisible(bool(item.weights))
        self.plot.hide()
        self.bar.setVisible(item.find is not None)
        self.bar.buttons[_COMPARE].setVisible(item.sample == "example3-paper")
        is_false = item.standing is Standing.FALSE
        self.bar.buttons[_SHOW].setText("Show the counterexample" if is_false else _SHOW)
        lines = [Item(f"{item.title}: {item.standing}", heading=True), Item(item.statement)]
        comment = [Item(item.comment, faint=not is_false)] * bool(item.comment)
        worked = [
            Item(r.text, None, r.heading, False, r.depth, r.place) for r in self._worked(item)
        ]
        self.list.show_lines([*lines, *comment, *worked], self.theme)

    def _worked(self, item: PaperItem) -> list[Remark]:
        if item.weights:
            return self._sums()
        if item.title == "Example 2":
            return example2()
        if item.title != "Example 4":
            return []
        if is_run_of(self.session.trace, item.sample):
            return example4.remarks(self.session.trace)
        return [
            Remark("Once it is open, its patches, its tables and its 58 cycles are listed here.")
        ]

    def _sums(self) -> list[Remark]:
        try:
            running, starts, remarks = partial_sums(self.weights.text())
        except InputError as error:
            return [Remark(str(error), heading=True)]
        names = [str(place + 1) for place in range(len(running))]
        self.plot.show_sums(names, list(map(float, running)), starts, self.theme)
        self.plot.show()
        return remarks

    def _turn_page(self) -> None:
        self.weights.setText(self.item.weights)
        self.invalidate()
        self.list.setCurrentRow(-1)
        self.list.scrollToTop()

    def _show_me(self) -> None:
        if self.item.find:
            self.item_wanted.emit(self.item)

"""The catalogue of cycles."""

import numpy as np
from PySide6.QtCore import QModelIndex

from engine.trace.catalogue import catalogue, cycle_layers, kept_cycles
from engine.trace.events import Layer
from engine.trace.notation import LAYER_TITLES, counted
from gui.model import selection
from gui.model.session import Session
from gui.view import Absence, View
from gui.widgets.caption import Caption
from gui.widgets.cycle_table import CycleModel, CycleTable


class CyclesView(View):
    name, label = "cycles", "Cycles"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.model, self.summary = CycleModel(), Caption(11, 1)
        self.table = CycleTable(self.model)
        self.table.selectionModel().currentRowChanged.connect(self._pick)
        self.table.clicked.connect(self._pick)
        self.table.activated.connect(self._go_to)
        self.body.addWidget(self.table)
        self.body.addWidget(self.summary)
        self.focus_on(self.table)
        self._following = False

    def reset(self) -> None:
        self.model.show_cycles(None, np.empty(0, np.int32))

    def refresh(self) -> Absence | None:
        state, trace = self.session.state, self.session.trace
        events = catalogue(state)
        if not len(events):
            later = kept_cycles(trace, state.at, len(trace))
            reason = "No cycle has been found here yet."
            return Absence(reason, "Go to the next cycle", int(later[0]) if len(later) else None)
        self.model.show_cycles(trace, events)
        summary = f"{counted(len(events), 'cycle')} in this phase so far"
        if state.matching:
            counts = np.bincount(cycle_layers(trace, events), minlength=3)
            summary = ", ".join(f"{n:,} {LAYER_TITLES[Layer(i)]}" for i, n in enumerate(counts))
            summary += " (the cheapest: it is full)" * (len(events) >= trace.options.catalogue_size)
        self.summary.set_text(summary)
        chosen = self.session.selection
        self._mark_row(chosen.event if isinstance(chosen, selection.Cycle) else state.at)
        return None

    def _mark_row(self, event: int) -> None:
        rows = np.flatnonzero(self.model.events == event)
        self._following = True
        if len(rows):
            self.table.selectRow(int(rows[0]))
        else:
            self.table.clearSelection()
        self._following = False

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.session.select(selection.Cycle(int(self.model.events[index.row()])))

    def _go_to(self, index: QModelIndex) -> None:
        self.session.seek(int(self.model.events[index.row()]))

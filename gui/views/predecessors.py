"""Pₖ: the last point but one of each entry's path."""

import numpy as np

from engine.arrays import INF, Ints
from engine.trace.events import NONE
from engine.trace.state import Table
from gui.views.base.search_table import SearchTableView
from gui.widgets.grid_data import GridData


class PredecessorsView(SearchTableView):
    name, label, keys = "p", "Pₖ", "Ctrl+5"
    holds_costs = False
    purpose = "The last point but one of each best path."

    def title(self) -> str:
        if self.table is None or not self.table.recorded:
            return self.label
        _, count, layer = self.counter(self.table)
        return f"P{count}{layer}"

    def cells_of(self, table: Table) -> Ints:
        return np.where(table.p == NONE, INF, table.p.astype(np.int64))

    def build(self) -> GridData:
        assert self.table is not None
        names = self.session.state.matrix.names
        values = self.cells_of(self.table)
        return GridData(values, lambda p: "" if p == INF else names[p], names, [names], names[-1:])

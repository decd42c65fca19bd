"""M."""

from gui.model import selection
from gui.model.roles import Mark, Role
from gui.views.base.table import TableView
from gui.widgets.grid_data import GridData


class CostsView(TableView):
    name, label, keys = "m", "M", "Ctrl+1"

    def build(self) -> GridData:
        return self.cost_table(self.session.state.matrix.costs)

    def first_cell(self) -> tuple[int, int]:
        """A doubled matrix starts with a block of ∞; the costs are in the twins' rows."""
        matrix = self.session.state.matrix
        return (matrix.size - 1, 0) if matrix.doubled else (0, 0)

    def marks(self) -> list[Mark]:
        state = self.session.state
        role = Role.TOUR if state.sigma is None else Role.SIGMA
        held = state.circuits if state.sigma is None else state.sigma
        return [(role, a, b) for a, b in enumerate(held.tolist())] + self.session.highlights.cells

    def selection_at(self, row: int, column: int) -> selection.Selection:
        return selection.Point(row) if row == column else selection.Edge(row, column)

    def explain(self, row: int, column: int) -> str:
        return self.session.notation.priced_edge(row, column)

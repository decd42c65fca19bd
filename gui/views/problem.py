"""The problem as it was read, and the best tour in the user's own names."""

from PySide6.QtWidgets import QFrame, QPlainTextEdit

from engine.problem.working import WorkingMatrix
from engine.terms.permutations import arcs_of
from engine.trace.kinds import Kind
from engine.trace.notation import counted
from engine.trace.result import best_tour
from gui.model.session import Session
from gui.views.base.view import View


class ProblemView(View):
    name, label, keys = "problem", "Result", "Ctrl+Shift+T"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.body.addWidget(self.text)
        self.focus_on(self.text)
        self._version: object = None

    def reset(self) -> None:
        self._version = None

    def grow(self) -> None:
        self.invalidate()

    def refresh(self) -> None:
        trace = self.session.trace
        version = (len(trace.ids(Kind.TOUR_IMPROVED)), trace.ending)
        if version != self._version:
            self._version = version
            problem = trace.matrix.problem
            kind = f"{counted(problem.n, 'point')}, {'' if problem.symmetric else 'a'}symmetric"
            notes = [*problem.notes, *_transforms(trace.matrix)]
            self.text.setPlainText(
                "\n".join([f"{problem.name}: {kind}", *notes, "", *self._tour()])
            )

    def _tour(self) -> list[str]:
        trace = self.session.trace
        problem, tour = trace.matrix.problem, best_tour(trace)
        if tour is None:
            return ["No tour found."]
        lines = [f"The run's best tour costs {self._cost(problem.tour_value(tour))}. Its legs:"]
        for a, b in arcs_of(tour) if problem.n > 1 else []:
            ends = f"{problem.labels[a - 1]} → {problem.labels[b - 1]}"
            lines.append(f"{self._cost(problem.costs[a - 1, b - 1])}\t{ends}")
        return lines

    def _cost(self, cost: float) -> str:
        units = self.session.state.matrix.units
        return units.text(units.scaled(cost))


def _transforms(matrix: WorkingMatrix) -> list[str]:
    notes = []
    if matrix.doubled:
        notes.append("Each point p has a twin: a tour arrives at p, and leaves from p′.")
    elif matrix.size > matrix.problem.n:
        notes.append(f"{matrix.names[-1]} is a twin that makes the number of points even.")
    if matrix.units.k:
        notes.append(
            "K is larger than any tour. A forced edge costs K less; a forbidden one costs K."
        )
    if not matrix.units.exact:
        notes.append(f"The search works on costs rounded to {matrix.units.decimals} decimals.")
    return notes

"""The problem in hand, its options, and the edits that can be undone."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from engine.errors import InputError
from engine.options import Options
from engine.problem.editing import with_cost, with_point_at
from engine.problem.problem import Problem
from engine.trace.events import Kind
from gui.model.runner import Runner
from gui.model.session import Session

_MOST_UNDONE_CELLS = 40_000_000  # Each step keeps a whole matrix.


class Editor(QObject):
    """Every change runs the engine again. `may_leave_run` is asked first."""

    changed = Signal()

    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__(session)
        self._session, self._runner = session, runner
        self.may_leave_run: Callable[[], bool] = lambda: True
        self._history: list[Problem] = []
        self._place = 0
        self._saved: Problem | None = None
        self.options = Options()

    @property
    def problem(self) -> Problem:
        return self._history[self._place]

    @property
    def has_problem(self) -> bool:
        return bool(self._history)

    @property
    def is_edited(self) -> bool:
        return self.has_problem and self.problem is not self._saved

    def problem_on_show(self) -> Problem:
        """The problem to edit. The views lag behind it while the engine starts on another."""
        shown = self._session.state.matrix.problem
        if (shown.name, shown.labels) != (self.problem.name, self.problem.labels):
            raise InputError("The problem just opened is not on show yet.")
        return self.problem

    def can_step(self, direction: int) -> bool:
        return 0 <= self._place + direction < len(self._history)

    def begin(self, problem: Problem, options: Options) -> None:
        """Take up another problem, whose run the caller provides."""
        self._history, self._place, self.options = [problem], 0, options
        self.mark_saved()

    def mark_saved(self) -> None:
        self._saved = self.problem
        self.changed.emit()

    def run_with(self, options: Options) -> None:
        if self.may_leave_run():
            self._runner.start(self.problem, options)
            self.options = options

    def set_cost(self, row: int, column: int, cost: float) -> None:
        """A cell of the working matrix stands for one of the user's costs."""
        a, b = self.edge_of(row, column)
        self._apply(with_cost(self.problem, a, b, cost))

    def edge_of(self, row: int, column: int) -> tuple[int, int]:
        matrix, n = self._session.state.matrix, self.problem.n
        a, b = int(matrix.origin[row]), int(matrix.origin[column])
        if a == b or (matrix.doubled and (row < n) == (column < n)):
            raise InputError("This cell is not one of the problem's costs, so it cannot be edited.")
        return (b, a) if matrix.doubled and row < n else (a, b)

    def move_point(self, point: int, x: float, y: float) -> None:
        self._apply(with_point_at(self.problem_on_show(), point, x, y))

    def step(self, direction: int) -> None:
        """Undo with -1, and redo with 1."""
        if self.can_step(direction) and self.may_leave_run():
            self._place += direction
            self._run_again()

    def _apply(self, problem: Problem) -> None:
        if self.may_leave_run():
            room = max(_MOST_UNDONE_CELLS // problem.n**2, 10)
            self._history = [*self._history[: self._place + 1], problem][-room:]
            self._place = len(self._history) - 1
            self._run_again()

    def _run_again(self) -> None:
        session = self._session
        at_end = session.state.record.kind == Kind.RUN_ENDED
        self._runner.start(self.problem, self.options, sys.maxsize if at_end else session.cursor)
        self.changed.emit()

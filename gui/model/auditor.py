"""Runs the exact solver on a problem, whichever of its runs is on show meanwhile."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from engine.problem.knowledge import Knowledge
from gui.model.run_list import RunList
from gui.model.session import Session
from gui.model.tasks import audit
from gui.model.worker import Worker


class Auditor(QObject):
    """One audit at a time. What an interrupted one had proven is kept."""

    finished = Signal()  # on the problem on show

    def __init__(self, session: Session, runs: RunList) -> None:
        super().__init__(session)
        self._session, self._runs = session, runs
        self._problem_key: object = None
        self.worker = Worker(self)
        self.worker.progress.connect(lambda news: runs.learn(self._problem_key, news))
        runs.closed.connect(self._cancel_if_orphaned)

    @property
    def busy(self) -> bool:
        """With the problem on show."""
        return self.worker.busy and self._problem_key == self._session.run.problem_key

    def start(self, seconds: float) -> None:
        self._problem_key = key = self._session.run.problem_key
        self.worker.start(partial(self._finish, key), audit, self._session.state.matrix, seconds)

    def take(self, news: Knowledge) -> None:
        """What the user knows about the problem on show."""
        self._finish(self._session.run.problem_key, news)

    def _finish(self, problem_key: object, news: Knowledge) -> None:
        self._runs.learn(problem_key, news)
        if problem_key == self._session.run.problem_key:
            self.finished.emit()

    def _cancel_if_orphaned(self) -> None:
        if all(run.problem_key != self._problem_key for run in self._runs.runs):
            self.worker.cancel()

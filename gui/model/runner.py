"""Runs the engine in a worker, and feeds the session what arrives."""

from PySide6.QtCore import QObject, QTimer, Signal

from engine.algorithm.solver import check_start
from engine.options import Options
from engine.problem.problem import Problem
from engine.problem.working import WorkingMatrix
from engine.trace.events import Batch
from engine.trace.trace import Trace
from gui.model.job import Job
from gui.model.session import Session
from gui.model.tasks import run_engine

_ANNOUNCE_MS = 150


class Runner(QObject):
    """The run on show stays until the first events of the next one are in."""

    changed = Signal()  # started or ended
    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.job: Job | None = None
        self._trace: Trace | None = None
        self._options, self._wanted = Options(), 0
        self._announcer = QTimer(self, singleShot=True, interval=_ANNOUNCE_MS)
        self._announcer.timeout.connect(session.grown)

    def start(self, problem: Problem, options: Options, at: int = 0) -> None:
        """The cursor goes to `at` once that event is in, unless the user has moved it."""
        check_start(problem, options)
        self.cancel()
        self._options, self._wanted = options, at
        self.job = Job(self, run_engine, problem, options)
        self.job.progress.connect(self._receive)
        self.job.done.connect(self._end)
        self.job.failed.connect(self._fail)
        self._session.running = True
        self.changed.emit()

    def stop(self) -> None:
        if self.job:
            self.job.stop()

    def cancel(self) -> None:
        if self.job:
            self.job.kill()
            self._end()

    def _receive(self, arrival: WorkingMatrix | Batch) -> None:
        if isinstance(arrival, WorkingMatrix):
            self._trace = Trace(arrival, self._options)
        elif self._trace is not None:
            is_first = not len(self._trace)
            self._trace.append(arrival)
            if is_first:
                self._session.open(self._trace)
            elif not self._announcer.isActive():
                self._announcer.start()
            if self._wanted and (len(self._trace) > self._wanted or self._trace.ending is not None):
                self._session.seek(self._session.cursor or self._wanted)
                self._wanted = 0

    def _end(self) -> None:
        self._announcer.stop()
        self.job = self._trace = None
        self._session.running = False
        self._session.grown.emit()
        self.changed.emit()

    def _fail(self, message: str) -> None:
        kept = len(self._trace) if self._trace else 0
        self._end()
        self.failed.emit(
            message + (f"\n\nThe {kept:,} events that arrived are kept." if kept else "")
        )

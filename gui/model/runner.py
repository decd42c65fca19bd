"""Runs the engine in a worker, and feeds the session what arrives."""

from PySide6.QtCore import QObject, QTimer, Signal

from engine.algorithm.replay import plan_round
from engine.algorithm.solver import check_start
from engine.options import Options
from engine.problem.problem import Problem
from engine.problem.working import WorkingMatrix
from engine.trace.annotations import Annotations
from engine.trace.events import Batch
from engine.trace.state import State
from engine.trace.trace import Excerpt, Trace
from gui.model.asking import is_asking
from gui.model.session import Session
from gui.model.tasks import run_engine
from gui.model.worker import Worker

_ANNOUNCE_MS = 150


class Runner(QObject):
    """The run on show stays until the first events of the next one are in."""

    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._trace: Trace | None = None
        self._options, self._wanted = Options(), 0
        self._excerpt: Excerpt | None = None
        self._announcer = QTimer(self, singleShot=True, interval=_ANNOUNCE_MS)
        self._announcer.timeout.connect(session.grown)
        self.worker = Worker(self, lambda: session.is_open and not self._trace and is_asking())
        self.worker.progress.connect(self._receive)
        self.worker.changed.connect(self._note_activity)
        self.worker.failed.connect(self._fail)

    def start(self, problem: Problem, options: Options, at: int = 0) -> None:
        """The cursor goes to `at` once that event is in, unless the user has moved it."""
        check_start(problem, options)
        self._trace, self._options, self._wanted, self._excerpt = None, options, at, None
        self.worker.start(self._forget_trace, run_engine, problem, options, None)

    def repeat_round(self, state: State) -> None:
        """Record in full the round that another run's state is in."""
        self._options, plan, self._excerpt = plan_round(state)
        self._trace, self._wanted = None, 0
        self.worker.start(self._forget_trace, run_engine, state.matrix, self._options, plan)

    def show(self, trace: Trace, annotations: Annotations) -> None:
        """A saved run needs no engine."""
        self.worker.cancel()
        self._forget_trace()
        self._session.open(trace, annotations.cursor, annotations)

    def _receive(self, arrival: WorkingMatrix | Batch) -> None:
        if isinstance(arrival, WorkingMatrix):
            self._trace = Trace(arrival, self._options, self._excerpt)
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

    def _note_activity(self) -> None:
        self._session.running = self.worker.busy
        self._session.grown.emit()

    def _forget_trace(self, _result: object = None) -> None:
        self._trace = None

    def _fail(self, message: str) -> None:
        if self._trace:
            message += f"\n\nThe {len(self._trace):,} events that arrived are kept."
        self._forget_trace()
        self.failed.emit(message)

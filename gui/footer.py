"""Under the docks: the current event's sentence, the timeline, and the status bar."""

from PySide6.QtWidgets import (
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QStatusBar,
    QVBoxLayout,
    QWidget,
)

from engine.trace.details import Ending
from engine.trace.kinds import Kind
from engine.trace.result import best_tour
from engine.trace.sentences import sentence
from gui.model.runner import Runner
from gui.model.selection import Comparison
from gui.model.session import Session
from gui.model.worker import Worker
from gui.views.timeline import Timeline
from gui.widgets.caption import Caption
from gui.widgets.legend import Legend

_ENDINGS = {
    None: "cut off",
    Ending.STOPPED: "stopped",
    Ending.TIME_LIMIT: "out of time",
    Ending.BUDGET: "out of budget",
}
_COMPARING = (
    "Meanwhile the canvas shows the run's last tour: the better one drops its dashed edges for "
    "the thick ones. Esc puts that away."
)


class Footer(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.sentence, self.timeline = Caption(15, 2), Timeline(session)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.sentence)
        layout.addWidget(self.timeline)
        self.setFixedHeight(self.sentence.height() + self.timeline.height())
        session.changed.connect(self._show_sentence)
        session.notebook.changed.connect(self._show_sentence)
        session.learned.connect(self._show_sentence)

    def _show_sentence(self) -> None:
        session = self._session
        lines = [sentence(session.state)]
        if isinstance(session.selection, Comparison):
            lines.append(_COMPARING)
        elif note := session.notebook.note_at(session.cursor):
            lines.append(f"⚑ {note}" + "  F8 goes to the next bookmark." * (session.cursor == 0))
        elif session.cursor == 0:
            lines.append(
                "Press Play, or step with the arrow keys. End goes to the result. Click any cell "
                "to ask why."
            )
        self.sentence.set_text("\n".join(lines))


class StatusBar(QStatusBar):
    """How the run stands, with its progress and Stop while it is going, and the legend."""

    def __init__(self, session: Session, engine: Runner, reader: Worker) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._engine, self._reader = session, engine, reader
        self.summary, self.legend = Caption(12, 1), Legend()
        self.summary.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._busy = QProgressBar(maximum=0)
        self._busy.setFixedSize(60, 12)
        self.stop = QPushButton("Stop")
        self.stop.setFixedSize(60, 20)
        self.stop.clicked.connect(self._stop)
        self.addWidget(self._busy)
        self.addWidget(self.stop)
        self.addWidget(self.summary, 1)
        self.addPermanentWidget(self.legend)
        for signal in (
            session.opened,
            session.grown,
            session.learned,
            engine.changed,
            reader.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _stop(self) -> None:
        if self._reader.busy:
            self._reader.cancel()
        else:
            self._engine.stop()

    def _refresh(self) -> None:
        for widget in (self._busy, self.stop):
            widget.setVisible(self._engine.busy or self._reader.busy)
        if self._reader.busy:
            self.summary.set_text("Reading…")
        else:
            self.summary.set_text(
                self._outcome() if self._session.is_open else "Starting the engine…"
            )

    def _outcome(self) -> str:
        trace, notation = self._session.trace, self._session.notation
        best = trace.latest(Kind.TOUR_IMPROVED, len(trace))
        found = best_tour(trace) is not None
        tour = f"best tour {notation.total(best.value)}" if best and found else "no tour found"
        if self._session.running and trace.ending is None:
            return f"{trace.phase_at(len(trace)).spec.title}: {len(trace):,} events, {tour}"
        if self._session.running or self._engine.awaited:
            return "Running the engine…"
        if trace.excerpt and trace.ending == Ending.FINISHED:
            return "One round of a longer run, recorded in full"
        quality = self._session.quality
        claim = f", {quality.proof}"
        if quality.better is not None:
            claim = f", above {quality.yardstick[0]} {notation.value(int(quality.yardstick[1]))}"
        ending = _ENDINGS.get(trace.ending, "finished")
        return f"Run {ending}: {tour}{claim if found else ''}"

"""How far the run's tour is from the optimum, and why."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QSpinBox

from engine.audit.bounds import DEFAULT_SECONDS, Bounds, known_tour_bounds
from engine.audit.report import make_audit, verdict_heading
from engine.audit.verdicts import phase3_rounds
from engine.formats.tours import load_circuits
from gui.dialogs.files import choose_existing
from gui.dialogs.messages import reporting, warn
from gui.model import selection
from gui.model.session import Session
from gui.model.tasks import audit
from gui.model.worker import Worker
from gui.views.base.view import View
from gui.widgets.button_row import ButtonRow
from gui.widgets.line_list import Item, LineList

_INVITATION = (
    "How good is the tour? An exact solver, HiGHS, can find the optimum, or you can give a tour "
    "that you know to be good. Neither changes the run."
)


class AuditView(View):
    name, label, keys = "audit", "Audit", "Ctrl+Shift+A"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worker, self.list = Worker(self), LineList()
        self.seconds = QSpinBox(minimum=1, maximum=86_400, suffix=" s", value=int(DEFAULT_SECONDS))
        self.seconds.setToolTip("The audit's time limit")
        self.round = QComboBox()
        self.round.setToolTip("The round of Phase 3 whose σ the better tour is written against")
        self.bar = ButtonRow(
            {
                "Find the optimum": self.start,
                "Stop": self.worker.stop,
                "Known tour…": self.choose_tour,
            },
            self.seconds,
        )
        self.foot = ButtonRow({"Show the edges that differ": self.overlay}, self.round)
        for widget in (self.bar, self.list, self.foot):
            self.body.addWidget(widget)
        self.focus_on(self.list)
        self.list.followed.connect(session.jump)
        self.round.activated.connect(self._forget_lines)
        self.worker.progress.connect(session.set_bounds)
        self.worker.changed.connect(self._forget_lines)
        self.worker.failed.connect(partial(warn, self))
        session.audited.connect(self._forget_lines)
        self._lines: list[Item] | None = None

    def start(self) -> None:
        self.worker.start(self._finish, audit, self.session.state.matrix, self.seconds.value())

    def choose_tour(self) -> None:
        matrix = self.session.state.matrix
        if path := choose_existing(self, "A tour to compare with"):
            with reporting(self):
                bounds = known_tour_bounds(matrix, load_circuits(path, matrix.problem))
                self.worker.cancel()
                self._finish(bounds)

    def overlay(self) -> None:
        quality = self.session.quality
        if quality and quality.better is not None:
            self.session.select(selection.Comparison(tuple(quality.better.tolist())))

    def reset(self) -> None:
        self._lines = None
        self.round.clear()
        self.worker.cancel()

    def grow(self) -> None:
        if not self.session.running:
            self._forget_lines()

    def refresh(self) -> None:
        if self._lines is None:
            for number in range(self.round.count(), len(phase3_rounds(self.session.trace))):
                self.round.addItem(f"Against round {number + 1}")
            self._lines = self._report()
        quality = self.session.quality
        self.foot.setVisible(quality is not None and quality.better is not None)
        self.bar.buttons["Stop"].setEnabled(self.worker.busy)
        self.bar.buttons["Find the optimum"].setEnabled(not self.worker.busy)
        self.list.show_lines(self._lines, self.theme)

    def _finish(self, bounds: Bounds) -> None:
        self.session.set_bounds(bounds)
        self.overlay()

    def _forget_lines(self) -> None:
        self._lines = None
        self.invalidate()

    def _report(self) -> list[Item]:
        trace, bounds = self.session.trace, self.session.bounds
        working = [Item("HiGHS is working…", faint=True)] if self.worker.busy else []
        if bounds is None:
            return working or [Item(_INVITATION, faint=True)]
        report = make_audit(trace, bounds, max(self.round.currentIndex(), 0) + 1)
        items = [Item(line.text, heading=not place) for place, line in enumerate(report.lines)]
        if report.cycles:
            items.append(
                Item("Why was it missed? The better tour is σ times these cycles.", heading=True)
            )
        for verdict in report.cycles:
            items.append(Item(verdict_heading(verdict, trace.matrix)))
            items += [Item(*line, depth=1) for line in verdict.lines]
        return working + items

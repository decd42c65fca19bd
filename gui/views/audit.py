"""How far the run's tour is from the optimum, and why."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QSpinBox

from engine.audit.bounds import DEFAULT_SECONDS, known_tour_bounds
from engine.audit.report import make_audit, verdict_heading
from engine.audit.verdicts import phase3_rounds
from engine.formats.tours import load_circuits
from gui.dialogs.files import choose_existing
from gui.dialogs.messages import reporting, warn
from gui.model import selection
from gui.model.auditor import Auditor
from gui.model.session import Session
from gui.views.base.view import View
from gui.widgets.button_row import ButtonRow
from gui.widgets.line_list import Item, LineList

_INVITATION = (
    "How good is the tour? An exact solver, HiGHS, can find the optimum, or you can give a tour "
    "that you know to be good. Neither changes the run."
)


class AuditView(View):
    name, label, keys = "audit", "Audit", "Ctrl+Shift+A"

    def __init__(self, session: Session, auditor: Auditor) -> None:
        super().__init__(session)
        self.auditor, self.list = auditor, LineList()
        self.seconds = QSpinBox(minimum=1, maximum=86_400, suffix=" s", value=int(DEFAULT_SECONDS))
        self.seconds.setToolTip("The audit's time limit")
        self.round = QComboBox()
        self.round.setToolTip("The round of Phase 3 whose σ the better tour is written against")
        self.bar = ButtonRow(
            {
                "Find the optimum": self.start,
                "Stop": auditor.worker.stop,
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
        auditor.finished.connect(self.overlay)
        auditor.worker.changed.connect(self._forget_lines)
        auditor.worker.failed.connect(partial(warn, self))
        session.learned.connect(self._forget_lines)
        self._lines: list[Item] | None = None

    def start(self) -> None:
        self.auditor.start(self.seconds.value())

    def choose_tour(self) -> None:
        matrix = self.session.state.matrix
        if path := choose_existing(self, "A tour to compare with"):
            with reporting(self):
                self.auditor.take(known_tour_bounds(matrix, load_circuits(path, matrix.problem)))

    def overlay(self) -> None:
        quality = self.session.quality
        if quality.better is not None:
            self.session.select(selection.Comparison(tuple(quality.better.tolist())))

    def reset(self) -> None:
        self._lines = None
        self.round.clear()

    def grow(self) -> None:
        if not self.session.running:
            self._forget_lines()

    def refresh(self) -> None:
        if self._lines is None:
            for number in range(self.round.count(), len(phase3_rounds(self.session.trace))):
                self.round.addItem(f"Against round {number + 1}")
            self._lines = self._report()
        self.foot.setVisible(self.session.quality.better is not None)
        self.bar.buttons["Stop"].setEnabled(self.auditor.busy)
        self.bar.buttons["Find the optimum"].setEnabled(not self.auditor.busy)
        self.list.show_lines(self._lines, self.theme)

    def _forget_lines(self) -> None:
        self._lines = None
        self.invalidate()

    def _report(self) -> list[Item]:
        trace, bounds = self.session.trace, self.session.trace.knowledge
        working = [Item("HiGHS is working…", faint=True)] if self.auditor.busy else []
        if not bounds.audited:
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

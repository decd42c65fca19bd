"""The list of events."""

from engine.trace.events import Kind
from engine.trace.sentences import sentence
from engine.trace.state import State
from gui.model.lights import Role
from gui.model.session import Session
from gui.view import View
from gui.widgets.row_list import Row, RowList

_SYMBOLS = {
    Kind.ARC_CHOSEN: ("→", Role.CHOSEN),
    Kind.ENTRY_UPDATED: ("◤", Role.UPDATED),
    Kind.ARC_NOT_ALLOWED: ("✕", Role.REFUSED),
    Kind.CYCLE_FOUND: ("○", Role.CHOSEN),
    Kind.CYCLE_APPLIED: ("●", Role.UPDATED),
    Kind.PATCH_APPLIED: ("✚", Role.UPDATED),
    Kind.TOUR_IMPROVED: ("★", Role.UPDATED),
    Kind.BRANCH_OPENED: ("↳", Role.CHOSEN),
    Kind.BRANCH_CUT: ("✕", Role.REFUSED),
    Kind.PIVOT_STARTED: ("▾", Role.PIVOT),
    Kind.LIMIT_REACHED: ("!", Role.REFUSED),
}


class EventsView(View):
    name, label = "events", "Events"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.list = RowList(self.row)
        self.list.picked.connect(session.seek)
        self.body.addWidget(self.list)
        self.focus_on(self.list)

    def row(self, event: int) -> Row:
        state = State(self.session.trace, event)
        symbol, role = _SYMBOLS.get(state.record.kind, ("§", None))
        return Row(f"{event:,}", symbol, role, sentence(state))

    def reset(self) -> None:
        self.list.show_rows(0, -1)

    def grow(self) -> None:
        if self.session.is_open:
            self.list.show_rows(len(self.session.trace), self.session.cursor, follow=False)

    def refresh(self) -> None:
        self.list.theme = self.theme
        self.list.show_rows(len(self.session.trace), self.session.cursor)

"""The bookmarks and their notes."""

from engine.queries.answers import event_line
from gui.dialogs.prompt import Prompt
from gui.model.session import Session
from gui.views.base.view import View
from gui.widgets.button_row import ButtonRow
from gui.widgets.line_list import Item, LineList


class BookmarksView(View):
    name, label, keys = "bookmarks", "Bookmarks", "Ctrl+Shift+B"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.list = LineList()
        self.list.followed.connect(session.jump)
        self.row = ButtonRow(
            {
                "◀ Previous": lambda: self.go(-1),
                "Next ▶": lambda: self.go(1),
                "Add or edit…": self.write_note,
                "Remove": self.remove,
            }
        )
        self.body.addWidget(self.list)
        self.body.addWidget(self.row)
        self.focus_on(self.list)
        session.notebook.changed.connect(self.invalidate)

    def go(self, direction: int) -> None:
        event = self.session.notebook.next_bookmark(self.session.cursor, direction)
        if event is not None:
            self.session.jump(event)

    def write_note(self, event: int | None = None) -> None:
        """At the cursor, unless an event is given."""
        notebook = self.session.notebook
        event = self.session.cursor if event is None else event
        note = Prompt(
            self, "Bookmark", f"A note for event {event:,}:", notebook.note_at(event) or "", str
        ).ask()
        if note is not None:
            notebook.set_note(event, note)

    def remove(self) -> None:
        self.session.notebook.set_note(self.session.cursor, None)

    def refresh(self) -> None:
        session, marks = self.session, self.session.notebook.bookmarks
        items = [
            Item(mark.note or event_line(session.trace, mark.event).text, mark.event)
            for mark in marks
        ]
        self.list.show_lines(
            items or [Item("Ctrl+B bookmarks the current event.", faint=True)], self.theme
        )
        self.list.setCurrentRow(sum(mark.event <= session.cursor for mark in marks) - 1)
        self.row.buttons["Remove"].setEnabled(session.notebook.note_at(session.cursor) is not None)

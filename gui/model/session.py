"""The open run, the cursor and the selection: all that a view is a function of."""

from PySide6.QtCore import QObject, Signal

from engine.audit.bounds import Bounds
from engine.audit.report import TourQuality
from engine.trace.annotations import Annotations
from engine.trace.events import Layer
from engine.trace.notation import Notation
from engine.trace.state import State
from engine.trace.trace import Trace
from gui.model.highlights import Highlights
from gui.model.notebook import Notebook
from gui.model.selection import Selection

_MOST_JUMPS = 200


class Session(QObject):
    opened = Signal()  # another run is shown
    grown = Signal()  # more of it has arrived
    changed = Signal()  # the cursor, the selection or the layer
    audited = Signal()
    selected = Signal()  # by the user, just now

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._state: State | None = None
        self._highlights: Highlights | None = None
        self.selection: Selection | None = None
        self.layer: Layer | None = None  # None follows the run
        self.running = False
        self.bounds: Bounds | None = None
        self.notebook = Notebook(self)
        self.grown.connect(self.notebook.add_guide)
        self._behind: list[int] = []
        self._ahead: list[int] = []

    @property
    def is_open(self) -> bool:
        return self._state is not None

    @property
    def state(self) -> State:
        assert self._state is not None, "no run is open"
        return self._state

    @property
    def trace(self) -> Trace:
        return self.state.trace

    @property
    def cursor(self) -> int:
        return self.state.at

    @property
    def notation(self) -> Notation:
        return Notation(self.state.matrix)

    @property
    def shown_layer(self) -> Layer | None:
        """The chosen layer, wherever the run has reached it."""
        return self.layer if self.layer in self.state.table_starts else None

    @property
    def highlights(self) -> Highlights:
        if self._highlights is None:
            self._highlights = Highlights(self.state, self.selection, self.shown_layer)
        return self._highlights

    @property
    def quality(self) -> TourQuality | None:
        return TourQuality(self.trace, self.bounds) if self.bounds else None

    def set_bounds(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.audited.emit()

    def open(self, trace: Trace, at: int = 0, saved: Annotations | None = None) -> None:
        self.notebook.attach(trace, saved)
        self._state, self._highlights = State(trace, at), None
        self.selection = self.layer = self.bounds = None
        self._behind, self._ahead = [], []
        self.opened.emit()
        self.changed.emit()
        self.notebook.add_guide()

    def seek(self, at: int) -> None:
        at = min(max(int(at), 0), len(self.trace) - 1)
        if at != self.cursor:
            self._state = State(self.trace, at)
            if self.selection is not None and not self.selection.outlives_a_step:
                self.selection = None
            self._announce()

    def jump(self, at: int) -> None:
        """Seek, and remember the way back."""
        if at != self.cursor:
            self._behind, self._ahead = [*self._behind[-_MOST_JUMPS:], self.cursor], []
            self.seek(at)

    def can_retrace(self, direction: int) -> bool:
        return bool(self._ahead if direction > 0 else self._behind)

    def retrace(self, direction: int) -> None:
        """Go back through the jumps, or forward again."""
        source, sink = (self._ahead, self._behind) if direction > 0 else (self._behind, self._ahead)
        if source:
            sink.append(self.cursor)
            self.seek(source.pop())

    def select(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self.selection = selection
            self._announce()
        self.selected.emit()

    def show_layer(self, layer: Layer | None) -> None:
        self.layer = layer
        self._announce()

    def _announce(self) -> None:
        self._highlights = None
        self.changed.emit()

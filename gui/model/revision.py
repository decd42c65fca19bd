"""A problem as one edit left it."""

from dataclasses import dataclass, field
from pathlib import Path

from engine.problem.problem import Problem
from gui.model.tasks import Interpretation

_MOST_UNDONE_CELLS = 40_000_000  # Each revision keeps a whole matrix.


@dataclass(eq=False)
class Document:
    """What all revisions of one opened problem share: where it was read from, if it was."""

    source: tuple[Path | str, Interpretation] | None = None


@dataclass(eq=False)
class Revision:
    """Undo leads to `before`, and redo to `after`."""

    problem: Problem
    document: Document = field(default_factory=Document)
    change: str = ""
    is_saved: bool = True
    before: "Revision | None" = None
    after: "Revision | None" = None

    def edited(self, problem: Problem, change: str) -> "Revision":
        self.after = oldest = Revision(problem, self.document, change, is_saved=False, before=self)
        for _ in range(max(_MOST_UNDONE_CELLS // problem.n**2, 10)):
            if oldest.before is None:
                break
            oldest = oldest.before
        oldest.before = None
        return self.after

"""One of the window's runs, with all that it keeps while another is on show."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from engine.options import Options
from engine.problem.knowledge import Knowledge
from engine.problem.problem import Problem
from engine.queries.hits import Hits
from engine.trace.annotations import Annotations, Bookmark, Breakpoint, Condition
from engine.trace.trace import Trace
from gui.model.revision import Revision

TOOK = "took "


@dataclass(frozen=True)
class Recipe:
    """What to run. `changes` lead from the problem as it was opened to this run."""

    revision: Revision
    options: Options
    changes: tuple[str, ...] = ()
    known: Knowledge | None = None  # about its problem, before it runs
    news: str = ""

    @property
    def problem(self) -> Problem:
        return self.revision.problem

    def without_choices(self) -> "Recipe":
        """For another problem or start, in which their events mean nothing."""
        changes = tuple(change for change in self.changes if not change.startswith(TOOK))
        return Recipe(self.revision, replace(self.options, take=()), changes)

    def changed(
        self, change: str, revision: Revision | None = None, options: Options | None = None
    ) -> "Recipe":
        return Recipe(revision or self.revision, options or self.options, (*self.changes, change))


@dataclass
class Notes:
    bookmarks: list[Bookmark] = field(default_factory=list)
    breakpoints: list[Breakpoint] = field(default_factory=list)
    is_unsaved: bool = False
    awaits_guide: bool = True  # The paper's milestones are added once the run has ended.
    hits: dict[Condition, Hits] = field(default_factory=dict)


@dataclass(eq=False)
class OpenRun:
    recipe: Recipe
    trace: Trace
    cursor: int = 0
    notes: Notes = field(default_factory=Notes)
    name: str = ""  # The list of runs fills it in, and tells equal ones apart.
    running: bool = False
    parent: "OpenRun | None" = None  # the run that it is a change of, while that is open
    file: Path | None = None  # that it was opened from
    news: str = ""  # what the change did
    is_kept: bool = False  # The user would rather spend the memory than close it.
    jumps_behind: list[int] = field(default_factory=list)
    jumps_ahead: list[int] = field(default_factory=list)

    @classmethod
    def of(cls, trace: Trace, saved: Annotations | None = None) -> "OpenRun":
        """A run that was recorded elsewhere."""
        recipe = Recipe(Revision(trace.matrix.problem), trace.options)
        if saved is None:
            return cls(recipe, trace)
        trace.knowledge = saved.knowledge or trace.knowledge
        notes = Notes(sorted(saved.bookmarks), list(saved.breakpoints), awaits_guide=False)
        return cls(
            replace(recipe, changes=(saved.name,) * bool(saved.name)), trace, saved.cursor, notes
        )

    @cached_property
    def problem_key(self) -> object:
        """Equal for runs of the same costs, whatever their names."""
        matrix = self.trace.matrix
        costs = hashlib.sha256(matrix.problem.costs.tobytes()).digest()
        return costs, tuple(matrix.forced), matrix.units

    @property
    def nbytes(self) -> int:
        matrix = self.trace.matrix
        return (
            self.trace.nbytes + 2 * matrix.costs.nbytes + matrix.problem.costs.nbytes
        )  # with MIN(M)

    def annotations(self) -> Annotations:
        return Annotations(
            self.cursor,
            tuple(self.notes.bookmarks),
            tuple(self.notes.breakpoints),
            " › ".join(self.recipe.changes[-2:]),
            self.trace.knowledge,
        )

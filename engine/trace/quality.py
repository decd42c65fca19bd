"""The one place that says whether circuits are a tour, what they cost, and what is proven."""

import math
from functools import cached_property

from engine.arrays import Ints
from engine.problem.knowledge import GIVEN, Knowledge
from engine.problem.proofs import lonely_point, proves_optimal, true_bound
from engine.problem.working import WorkingMatrix
from engine.terms.permutations import circuits_of
from engine.trace.details import Ending
from engine.trace.kinds import Kind
from engine.trace.notation import Notation, counted
from engine.trace.trace import Trace


class Route:
    """A derangement of the working matrix, in the user's terms. It may or may not be a tour."""

    def __init__(self, matrix: WorkingMatrix, successors: Ints) -> None:
        self._matrix, self.successors = matrix, successors

    @property
    def points(self) -> list[int]:
        """A tour's, from point 1."""
        return self._matrix.tour(self.successors) or []

    @cached_property
    def count(self) -> int:
        return len(circuits_of(self.successors))

    @cached_property
    def value(self) -> float | None:
        """Measured on the user's costs; None over a forbidden edge, or without a forced one."""
        allowed = self._matrix.keeps_to_the_edges(self.successors)
        return self._matrix.measure(self.successors) if allowed else None

    @property
    def reported(self) -> float:
        """The algorithm's own sum, which a `Condition` matches, unless it is not the true value."""
        matrix = self._matrix
        working = matrix.units.total(matrix.net(matrix.total(self.successors)))
        if self.value is None or math.isclose(working, self.value, rel_tol=1e-10):
            return working
        return self.value

    @property
    def is_tour(self) -> bool:
        return self.value is not None and self.count == 1

    @property
    def noun(self) -> str:
        return "a tour" if self.is_tour else counted(self.count, "circuit")

    @property
    def text(self) -> str:
        """The value, or else the working one with its K."""
        if self.value is None:
            return Notation(self._matrix).total(self._matrix.total(self.successors))
        return self._matrix.units.written(self.value)


def own_tour(trace: Trace) -> Route | None:
    best = trace.latest(Kind.TOUR_IMPROVED, len(trace))
    route = Route(trace.matrix, trace.stored(best)) if best else None
    return route if route and route.value is not None else None


def findings(trace: Trace, source: str) -> Knowledge:
    """What a run adds to the knowledge of its problem."""
    own, lower = own_tour(trace), -math.inf
    if trace.ending == Ending.PROVEN:
        lower = trace.matrix.net(trace.matrix.total(own.successors)) if own else math.inf
    tour = own.successors if own else None
    return Knowledge(lower, tour, lower_source=source, tour_source=source)


class TourQuality:
    """A run against all that is known about its problem. Values are the user's.

    `own` is the run's tour, `best` the best known, and `better` that if it beats the run's.
    """

    def __init__(self, trace: Trace, knowledge: Knowledge) -> None:
        matrix = self._matrix = trace.matrix
        self._found = findings(trace, "this run")
        self.known = self._found.with_news(knowledge, matrix)
        self.own = None if self._found.tour is None else Route(matrix, self._found.tour)
        is_own = self.known.tour is self._found.tour
        self.better = None if is_own or self.known.tour is None else Route(matrix, self.known.tour)
        self.best = self.better or self.own

    @cached_property
    def lower(self) -> float:
        """No tour costs less. Infinite if there is none."""
        if self.best is None and lonely_point(self._matrix):
            return math.inf
        return true_bound(self._matrix, self.known.lower)

    @cached_property
    def proven(self) -> bool:
        """Whether the best known tour is optimal."""
        return self._is_proven_by(self.known)

    @property
    def is_optimal(self) -> bool:
        """Whether the run's own tour is."""
        return self.proven and self.better is None

    @property
    def proof(self) -> str:
        """The same in words, with by what, and with any rounding."""
        units = self._matrix.units
        if not self.is_optimal:
            too_coarse = self.better is None and self._found.lower > -math.inf
            return "not proven optimal" + ", since the search had to round the costs" * too_coarse
        by = "" if self._is_proven_by(self._found) else f" by {self.known.lower_source}"
        return f"proven optimal{by}" + f" for costs rounded to {units.decimals} decimals" * (
            not units.exact
        )

    @property
    def existence(self) -> str:
        """For a run that found no tour."""
        if self.lower == math.inf:
            reason = lonely_point(self._matrix)
            return f"None exists: {reason}" if reason else "None exists"
        return "One may still exist" if self.better is None else "One is known to exist"

    @property
    def yardstick(self) -> tuple[str, float] | None:
        """What gaps are measured from, once anything but the run itself has had a say."""
        if (
            self.best
            and self.best.value is not None
            and (self.better or (self.proven and self.known.audited))
        ):
            known = "the known tour" if self.known.tour_source == GIVEN else "the best known tour"
            return "the optimum" if self.proven else known, self.best.value
        return (
            ("the lower bound", self.lower)
            if self.known.audited and math.isfinite(self.lower)
            else None
        )

    def gap(self, route: Route) -> str:
        """Empty for what is no tour, and where a share would mean nothing."""
        base = self.yardstick[1] if self.yardstick else 0
        if not route.is_tour or route.value is None or base <= 0:
            return ""
        share = (route.value - base) / base
        if 0 < share < 1e-4:
            return "under 0.01%"
        return f"{share:+.{2 if 0 < share < 1e-3 else 1}%}"

    def _is_proven_by(self, known: Knowledge) -> bool:
        return self.best is not None and proves_optimal(
            self._matrix, known.lower, self.best.successors
        )

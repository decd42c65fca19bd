"""How good a run's tour is, by all that is known about its problem."""

import math

from engine.arrays import Ints
from engine.problem.knowledge import Knowledge
from engine.trace.details import Ending
from engine.trace.kinds import Kind
from engine.trace.result import best_tour, proven_optimal, rounding_is_negligible
from engine.trace.trace import Trace


def findings(trace: Trace, source: str) -> Knowledge:
    """What a run adds to the knowledge of its problem."""
    best = trace.latest(Kind.TOUR_IMPROVED, len(trace))
    if best is None or best_tour(trace) is None:
        lower = math.inf if trace.ending == Ending.PROVEN else -math.inf
        return Knowledge(lower, lower_source=source)
    lower = trace.matrix.net(best.value) if proven_optimal(trace) else -math.inf
    return Knowledge(lower, trace.stored(best), lower_source=source, tour_source=source)


class TourQuality:
    """Values are working integers without K.

    `own` is the run's tour, `best` the best known, and `better` that if it beats the run's.
    `proven` says whether `best` is optimal.
    """

    def __init__(self, trace: Trace, knowledge: Knowledge) -> None:
        matrix = self._matrix = trace.matrix
        own = findings(trace, "this run")
        self.known = own.with_news(knowledge, matrix)
        self.own, self.best, self.lower = own.tour, self.known.tour, self.known.lower
        self.better = None if self.best is self.own else self.best
        self.proven = (
            self.best is not None
            and self.value_of(self.best) <= self.lower
            and rounding_is_negligible(matrix, matrix.tour(self.best) or [])
        )
        self._proven_here = own.lower > -math.inf

    @property
    def proof(self) -> str:
        """Whether the run's own tour is proven optimal, and by what, in words."""
        if not self.proven or self.better is not None:
            return "not proven optimal"
        return "proven optimal" + ("" if self._proven_here else f" by {self.known.lower_source}")

    def value_of(self, tour: Ints) -> int:
        return self._matrix.net(self._matrix.total(tour))

    @property
    def yardstick(self) -> tuple[str, float]:
        """What gaps are measured from."""
        if self.best is not None and (self.proven or self.better is not None):
            return "the optimum" if self.proven else "the known tour", self.value_of(self.best)
        return "the lower bound", self.lower

    def gap(self, total: int) -> str:
        """For a value of the working matrix. Empty where a share would mean nothing."""
        base, value = self.yardstick[1], self._matrix.net(total)
        if not 0 < base < math.inf or self._matrix.units.split(value)[0]:
            return ""
        return f"{(value - base) / base:+.{2 if 0 < abs(value - base) < base / 1000 else 1}%}"

"""An audit in the user's points and units."""

import math
from dataclasses import dataclass

from engine.arrays import Ints
from engine.audit.bounds import Bounds
from engine.audit.verdicts import Verdict, phase3_rounds, verdicts
from engine.problem.units import tidy
from engine.problem.working import WorkingMatrix
from engine.queries.answers import Answer, Line
from engine.trace.events import Kind
from engine.trace.notation import Notation
from engine.trace.result import best_tour, proven_optimal, rounding_is_negligible
from engine.trace.trace import Trace


@dataclass(frozen=True, kw_only=True)
class Audit(Answer):
    """`value` is the run's. `optimum` is None unless proven, and `lower_bound` if no tour exists.

    `cycles` explains `better_tour`, if there is one, against the σ of one round of Phase 3.
    """

    value: float | None
    optimum: float | None
    lower_bound: float | None
    cheapest_circuits: float | None
    cheapest_matching: float | None
    better_tour: list[int] | None
    cycles: tuple[Verdict, ...]


class Standing:
    """A run's best tour against the bounds. Values are working integers without K."""

    def __init__(self, trace: Trace, bounds: Bounds) -> None:
        matrix = self._matrix = trace.matrix
        best = trace.latest(Kind.TOUR_IMPROVED, len(trace))
        self.own = trace.stored(best) if best and best_tour(trace) else None
        tours = [tour for tour in (self.own, bounds.tour) if tour is not None]
        self.best = min(tours, key=matrix.total, default=None)
        self.better = None if self.best is self.own else self.best
        self.lower = (
            self.value_of(self.own)
            if self.own is not None and proven_optimal(trace)
            else bounds.lower
        )
        reached = self.best is not None and self.value_of(self.best) <= self.lower
        self.proven = reached and rounding_is_negligible(matrix, _users(matrix, self.best) or [])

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


def make_audit(trace: Trace, bounds: Bounds, round_number: int = 1) -> Audit:
    matrix, standing = trace.matrix, Standing(trace, bounds)
    explained = standing.better is not None and phase3_rounds(trace)

    def measured(tour: Ints | None) -> float | None:
        points = _users(matrix, tour)
        return tidy(matrix.problem.tour_value(points)) if points else None

    def number(value: float | None) -> float | None:
        return None if value is None or math.isinf(value) else matrix.units.number(int(value))

    optimum = measured(standing.best) if standing.proven else None
    return Audit(
        lines=tuple(map(Line, _summary(matrix, standing, bounds))),
        value=measured(standing.own),
        optimum=optimum,
        # Each of a tour's rounded costs may be half a unit too high.
        lower_bound=number(standing.lower - matrix.size * (not matrix.units.exact))
        if optimum is None
        else optimum,
        cheapest_circuits=number(bounds.circuits),
        cheapest_matching=number(bounds.matching),
        better_tour=_users(matrix, standing.better),
        cycles=tuple(verdicts(trace, standing.better, round_number))
        if explained and standing.better is not None
        else (),
    )


def verdict_heading(verdict: Verdict, matrix: WorkingMatrix) -> str:
    say = Notation(matrix)
    value = say.value(matrix.units.scaled(verdict.value))
    return (
        f"{say.cycle([p - 1 for p in verdict.points])}: {value}, "
        f"{verdict.verdict.replace('_', ' ')}"
    )


def _users(matrix: WorkingMatrix, tour: Ints | None) -> list[int] | None:
    return None if tour is None else matrix.tour(tour)


def _summary(matrix: WorkingMatrix, standing: Standing, bounds: Bounds) -> list[str]:
    say, (name, base) = Notation(matrix), standing.yardstick
    if math.isinf(standing.lower):
        return ["No tour exists: that is proven."]
    if standing.own is None:
        lines = ["The run found no tour."]
    elif standing.proven and standing.better is None:
        lines = [f"The run's tour, {say.value(int(base))}, is optimal."]
    else:
        gap = standing.gap(matrix.total(standing.own)).lstrip("+")
        lines = [
            f"The run's tour, {say.value(standing.value_of(standing.own))}, is "
            f"{f'{gap} ' if gap else ''}above {name}."
        ]
    if standing.better is not None:
        lines.append(f"{name.capitalize()} is {say.value(int(base))}.")
    if not standing.proven:
        lines.append(
            f"The optimum is not proven. No tour costs less than {say.value(int(standing.lower))}."
        )
    twins = ", with twins" if matrix.size > matrix.problem.n else ""
    if bounds.circuits is not None:
        lines.append(f"The cheapest set of circuits{twins}: {say.value(bounds.circuits)}.")
    if bounds.matching is not None:
        lines.append(
            f"The cheapest matching{twins}, each edge counted once: {say.value(bounds.matching)}."
        )
    return lines

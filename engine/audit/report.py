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


class TourQuality:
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
    matrix, quality = trace.matrix, TourQuality(trace, bounds)
    explained = quality.better is not None and phase3_rounds(trace)

    def measured(tour: Ints | None) -> float | None:
        points = _users(matrix, tour)
        return tidy(matrix.problem.tour_value(points)) if points else None

    def number(value: float | None) -> float | None:
        return None if value is None or math.isinf(value) else matrix.units.number(int(value))

    optimum = measured(quality.best) if quality.proven else None
    return Audit(
        lines=tuple(map(Line, _summary(matrix, quality, bounds))),
        value=measured(quality.own),
        optimum=optimum,
        # Each of a tour's rounded costs may be half a unit too high.
        lower_bound=number(quality.lower - matrix.size * (not matrix.units.exact))
        if optimum is None
        else optimum,
        cheapest_circuits=number(bounds.circuits),
        cheapest_matching=number(bounds.matching),
        better_tour=_users(matrix, quality.better),
        cycles=tuple(verdicts(trace, quality.better, round_number))
        if explained and quality.better is not None
        else (),
    )


def verdict_heading(verdict: Verdict, matrix: WorkingMatrix) -> str:
    notation = Notation(matrix)
    value = notation.value(matrix.units.scaled(verdict.value))
    return (
        f"{notation.cycle([p - 1 for p in verdict.points])}: {value}, "
        f"{verdict.verdict.replace('_', ' ')}"
    )


def _users(matrix: WorkingMatrix, tour: Ints | None) -> list[int] | None:
    return None if tour is None else matrix.tour(tour)


def _summary(matrix: WorkingMatrix, quality: TourQuality, bounds: Bounds) -> list[str]:
    notation, (name, base) = Notation(matrix), quality.yardstick
    if math.isinf(quality.lower):
        return ["No tour exists: that is proven."]
    if quality.own is None:
        lines = ["The run found no tour."]
    elif quality.proven and quality.better is None:
        lines = [f"The run's tour, {notation.value(int(base))}, is optimal."]
    else:
        gap = quality.gap(matrix.total(quality.own)).lstrip("+")
        lines = [
            f"The run's tour, {notation.value(quality.value_of(quality.own))}, is "
            f"{f'{gap} ' if gap else ''}above {name}."
        ]
    if quality.better is not None:
        lines.append(f"{name.capitalize()} is {notation.value(int(base))}.")
    if not quality.proven:
        lines.append(
            "The optimum is not proven. No tour costs less than "
            f"{notation.value(int(quality.lower))}."
        )
    twins = ", with twins" if matrix.size > matrix.problem.n else ""
    if bounds.circuits is not None:
        lines.append(f"The cheapest set of circuits{twins}: {notation.value(bounds.circuits)}.")
    if bounds.matching is not None:
        lines.append(
            f"The cheapest matching{twins}, each edge counted once: "
            f"{notation.value(bounds.matching)}."
        )
    return lines

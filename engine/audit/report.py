"""An audit in the user's points and units."""

import math
from dataclasses import dataclass

from engine.arrays import Ints
from engine.audit.verdicts import Verdict, phase3_rounds, verdicts
from engine.problem.knowledge import Knowledge
from engine.problem.units import tidy
from engine.problem.working import WorkingMatrix
from engine.queries.answers import Answer, Line
from engine.trace.notation import Notation
from engine.trace.quality import TourQuality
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


def make_audit(trace: Trace, bounds: Knowledge, round_number: int = 1) -> Audit:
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


def _summary(matrix: WorkingMatrix, quality: TourQuality, bounds: Knowledge) -> list[str]:
    notation, (name, base) = Notation(matrix), quality.yardstick
    if quality.lower == math.inf:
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

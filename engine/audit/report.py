"""An audit in the user's points and units."""

import math
from dataclasses import dataclass

import numpy as np

from engine.audit.other_cycles import catalogue_lines
from engine.audit.verdicts import Verdict, phase3_rounds, verdicts
from engine.problem.knowledge import GIVEN, Knowledge
from engine.problem.proofs import lonely_point
from engine.problem.units import digits_of
from engine.problem.working import WorkingMatrix
from engine.queries.answers import Answer, Line
from engine.trace.notation import Notation
from engine.trace.quality import Route, TourQuality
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


def make_audit(trace: Trace, known: Knowledge, round_number: int = 1) -> Audit:
    matrix, quality = trace.matrix, TourQuality(trace, known)
    better, lines = quality.better, list(map(Line, _summary(matrix, quality)))
    if known.tour is not None and known.tour_source == GIVEN and not better:
        lines.insert(1, Line(f"{GIVEN.capitalize()} costs {Route(matrix, known.tour).text}."))
    cycles: list[Verdict] = []
    if better and phase3_rounds(trace):
        cycles = verdicts(trace, better.successors, round_number)
        lines += catalogue_lines(trace, better.successors, round_number)
    optimum = quality.best.value if quality.proven and quality.best else None
    lower = None if math.isinf(quality.lower) else quality.lower
    circuits, matching = (_users(matrix, value) for value in (known.circuits, known.matching))
    return Audit(
        lines=tuple(lines),
        value=quality.own.value if quality.own else None,
        optimum=optimum,
        lower_bound=lower if optimum is None else optimum,
        cheapest_circuits=circuits,
        cheapest_matching=matching,
        better_tour=better.points if better else None,
        cycles=tuple(cycles),
    )


def verdict_heading(verdict: Verdict, matrix: WorkingMatrix) -> str:
    notation = Notation(matrix)
    value = notation.value(matrix.units.scaled(verdict.value))
    return (
        f"{notation.cycle([p - 1 for p in verdict.points])}: {value}, "
        f"{verdict.verdict.replace('_', ' ')}"
    )


def _summary(matrix: WorkingMatrix, quality: TourQuality) -> list[str]:
    units, bounds = matrix.units, quality.known
    if quality.lower == math.inf:
        reason = lonely_point(matrix)
        return [f"No tour exists: {reason or 'that is proven'}."]
    name = quality.yardstick[0] if quality.yardstick else ""
    if quality.own is None:
        lines = ["The run found no tour."]
    elif quality.is_optimal:
        rounded = f" for costs rounded to {units.decimals} decimals" * (not units.exact)
        lines = [f"The run's tour, {quality.own.text}, is optimal{rounded}."]
    else:
        gap = quality.gap(quality.own).lstrip("+")
        lines = [f"The run's tour, {quality.own.text}, is {f'{gap} ' if gap else ''}above {name}."]
    if quality.better:
        lines.append(f"{name.capitalize()} is {quality.better.text}.")
    if not quality.proven:
        lines.append(
            "The optimum is not proven. No tour costs less than "
            f"{units.written(_down(quality.lower))}."
        )
    twins = ", with twins" if matrix.size > matrix.problem.n else ""
    for value, what in (
        (bounds.circuits, f"set of circuits{twins}"),
        (bounds.matching, f"matching{twins}, each edge counted once"),
    ):
        if (total := _users(matrix, value)) is not None:
            lines.append(f"The cheapest {what}: {units.written(total)}.")
    return lines


def _users(matrix: WorkingMatrix, value: int | None) -> float | None:
    """None if it holds an H that stands for costs of several sizes."""
    if value is None:
        return None
    units, costs = matrix.units, matrix.problem.costs
    has_huge = units.split_huge(units.split(value)[1])[0]
    is_vague = has_huge and costs[np.isfinite(costs)].max() != units.huge_from
    return None if is_vague else units.total(value)


def _down(bound: float) -> float:
    """A bound must not be rounded up as it is written."""
    if bound == int(bound):
        return bound
    step = 10.0 ** (digits_of(abs(bound)) - 7)
    return math.floor(bound / step) * step

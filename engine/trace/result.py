"""What a trace came to, in the user's points and units."""

import math
from collections.abc import Sequence

from engine.problem.units import tidy
from engine.problem.working import WorkingMatrix
from engine.trace.details import Ending
from engine.trace.kinds import Kind
from engine.trace.trace import Trace

_NEGLIGIBLE = 1e-6


def best_tour(trace: Trace) -> list[int] | None:
    best = trace.latest(Kind.TOUR_IMPROVED, len(trace))
    return trace.matrix.tour(trace.stored(best)) if best else None


def rounding_is_negligible(matrix: WorkingMatrix, tour: Sequence[int]) -> bool:
    """Whether a proof about the working integers holds for the user's costs too."""
    error = matrix.size * 10.0**-matrix.units.decimals
    return matrix.units.exact or error <= _NEGLIGIBLE * abs(matrix.problem.tour_value(tour))


def proven_optimal(trace: Trace) -> bool:
    tour = best_tour(trace)
    if tour is None or trace.ending != Ending.PROVEN:
        return False
    return rounding_is_negligible(trace.matrix, tour)


def feasible_total(matrix: WorkingMatrix, total: int) -> float | None:
    """A derangement's value, or None if it takes a forbidden edge or misses a forced one."""
    penalties, rest = matrix.units.split(matrix.net(total))
    value = matrix.units.number(rest)
    return None if penalties or math.isinf(value) else tidy(value)

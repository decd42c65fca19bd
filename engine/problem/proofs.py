"""What a bound on the working integers proves about the user's own costs.

The two differ in two ways. A rounded cost is within a unit of the true one, so a tour is within
`size` units. A cost of H is at least `huge_from`, and may be more.
"""

import math

import numpy as np

from engine.arrays import Ints
from engine.problem.working import WorkingMatrix

_NEGLIGIBLE = 1e-8  # of a tour's value. Square roots and great circles are never exact.


def true_bound(matrix: WorkingMatrix, lower: float) -> float:
    """No tour costs less than this."""
    units = matrix.units
    if math.isinf(lower):
        return lower
    huge, rest = units.split_huge(int(lower) - matrix.size * (not units.exact))
    if units.huge_from is None:
        return units.number(rest)
    return min(huge * units.huge_from + units.number(rest), _least_with(matrix, huge + 1))


def proves_optimal(matrix: WorkingMatrix, lower: float, tour: Ints) -> bool:
    units, value = matrix.units, matrix.net(matrix.total(tour))
    if units.exact and units.huge_from is None:
        return value <= lower
    legs, huge_from = matrix.legs(tour), units.huge_from or math.inf
    huge = legs[legs >= huge_from]
    if units.huge_from and (
        (huge > huge_from).any() or legs.sum() > _least_with(matrix, len(huge) + 1)
    ):
        return False
    if units.exact:
        return value <= lower
    costs = matrix.problem.costs
    spread = matrix.size * float(np.ptp(costs[costs < huge_from]))
    scale = abs(math.fsum(legs[legs < huge_from]))
    return (value - lower + matrix.size) <= _NEGLIGIBLE * min(
        scale, spread or scale
    ) * 10.0**units.decimals


def lonely_point(matrix: WorkingMatrix) -> str:
    """Why no tour exists, if one point lacks the edges that a tour needs. Otherwise empty."""
    problem = matrix.problem
    allowed = np.isfinite(problem.costs)
    neighbours = (allowed | allowed.T).sum(axis=1)
    for lacking, what in (
        (neighbours == 0, "has no edge at all"),
        ((neighbours == 1) & (problem.n > 2), "has an edge with only one other point"),
        (~allowed.any(axis=1), "cannot be left"),
        (~allowed.any(axis=0), "cannot be reached"),
    ):
        if lacking.any() and problem.n > 1:
            return (
                f"{'' if problem.has_names else 'point '}{problem.labels[int(lacking.argmax())]} "
                f"{what}"
            )
    return ""


def _least_with(matrix: WorkingMatrix, huge_edges: int) -> float:
    cheapest = min(float(matrix.problem.costs.min()), 0.0)
    return huge_edges * (matrix.units.huge_from or 0.0) + matrix.size * cheapest

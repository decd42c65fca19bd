"""The numbers that people write for "no edge", and other things worth pointing out in a matrix."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.problem.problem import Problem

_LARGEST_INTEGERS = (2**31 - 1, 2**32 - 1)
_HUGE = 1e15


def problem_from_matrix(costs: Floats, name: str, labels: Sequence[str] = ()) -> Problem:
    """A problem from a full square matrix, in which NaN stands for a blank cell."""
    costs, notes = costs.copy(), []
    edge = ~np.eye(len(costs), dtype=bool)
    known = edge & np.isfinite(costs)
    negative = known & (costs < 0)
    huge = known & (np.isin(costs, _LARGEST_INTEGERS) | (costs >= _HUGE))
    missing = {"A blank cell": edge & np.isnan(costs)}
    if (costs[negative] == -1).all():
        missing["-1, the only negative value,"] = negative
    if huge.any() and (known & ~huge).any():
        missing[f"{costs[huge].min():.10g} or more"] = known & (costs >= costs[huge].min())
    for spelling, cells in missing.items():
        if cells.any():
            costs[cells] = np.inf
            notes.append(f"{spelling} is read as no edge ({cells.sum():,} cells).")
    zeros = int((edge & (costs == 0)).sum())
    if zeros >= max(len(costs), 4):
        notes.append(f"{zeros:,} cells off the diagonal are 0. They are costs, not missing edges.")
    return Problem(costs, name=name, labels=tuple(labels), notes=tuple(notes))

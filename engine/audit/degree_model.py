"""Choosing edges so that every point has the same number, as a HiGHS model."""

import math
import time
from typing import Any, NamedTuple

import highspy
import numpy as np

from engine.arrays import FINITE_LIMIT, Floats, Ints
from engine.callbacks import StopRequest
from engine.problem.working import WorkingMatrix

_LARGEST_COST = 1e6  # HiGHS works in doubles, and is reliable with costs up to this size.
_TOLERANCE = 1e-6  # for each edge of a solution, at that scale: ten times its dual tolerance


class Outcome(NamedTuple):
    """`chosen` gives each edge's share, if the solve finished. With no solution, `bound` is ∞."""

    bound: float
    chosen: Floats | None


class DegreeModel:
    """Values are working integers without K. With degree 2, forced edges are required.

    Costs above `ceiling` are lowered to it, which keeps every bound valid and the scale fine.
    """

    def __init__(
        self,
        matrix: WorkingMatrix,
        degree: int,
        deadline: float,
        should_stop: StopRequest,
        ceiling: int,
    ) -> None:
        self._deadline, self._should_stop, self._size = deadline, should_stop, matrix.size
        a, b = np.triu_indices(matrix.size, 1)
        costs, k = matrix.costs[a, b], matrix.units.k
        usable = costs < (k // 2 if k else FINITE_LIMIT)
        self.a, self.b, costs = a[usable], b[usable], costs[usable]
        forced = (costs < -(k // 2)) & (k > 0)
        self.costs: Ints = costs + forced * k
        lowered = np.minimum(self.costs, ceiling)
        self._unit = max(float(np.abs(lowered).max(initial=0)) / _LARGEST_COST, 1.0)
        self.slack = matrix.size * _TOLERANCE * self._unit
        self._whole = False

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 1e-7)):
            self._highs.setOptionValue(option, value)
        for callback in (self._highs.cbSimplexInterrupt, self._highs.cbMipInterrupt):
            callback.subscribe(self._interrupt)
        degrees = np.full(matrix.size, float(degree))
        count = len(costs)
        none = np.empty(0, np.int32)
        self._highs.addRows(matrix.size, degrees, degrees, 0, none, none, np.empty(0))
        lowest = (forced & (degree == 2)).astype(float)
        ends = np.column_stack([self.a, self.b]).ravel()
        starts = np.arange(0, 2 * count, 2)
        self._highs.addCols(
            count,
            lowered / self._unit,
            lowest,
            np.ones(count),
            2 * count,
            starts,
            ends,
            np.ones(2 * count),
        )
        if matrix.size == matrix.problem.n + 1 and degree == 2:
            self._forbid_edges_twice(matrix.problem.n - 1)

    def _forbid_edges_twice(self, point: int) -> None:
        """A triangle of a point, its twin and another would go along one edge twice."""
        at_either = np.flatnonzero((self.b >= point) & (self.a < point))
        for other in range(point):
            edges = at_either[self.a[at_either] == other]
            self._highs.addRow(-math.inf, 1.0, len(edges), edges, np.ones(len(edges)))

    def require_whole_edges(self, whole: bool = True) -> None:
        self._whole, count = whole, len(self.costs)
        self._highs.changeColsIntegrality(count, np.arange(count), np.full(count, whole, np.uint8))

    def forbid_circuit(self, points: Ints) -> None:
        """These points may not keep all their edges among themselves."""
        inside = np.zeros(self._size, bool)
        inside[points] = True
        inside ^= 2 * len(points) > self._size  # The smaller side says the same in fewer terms.
        edges = np.flatnonzero(inside[self.a] & inside[self.b])
        self._highs.addRow(-math.inf, inside.sum() - 1.0, len(edges), edges, np.ones(len(edges)))

    def solve(self) -> Outcome:
        seconds, highs = self._deadline - time.monotonic(), self._highs
        if not len(self.costs):
            return Outcome(math.inf, None)
        if seconds <= 0 or self._should_stop():
            return Outcome(-math.inf, None)
        highs.setOptionValue("time_limit", seconds + (0 if self._whole else highs.getRunTime()))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Outcome(math.inf, None)
        if status != highspy.HighsModelStatus.kOptimal:
            searched = self._whole and info.valid and info.mip_node_count > 0
            return Outcome(self._safely(info.mip_dual_bound) if searched else -math.inf, None)
        chosen = np.array(highs.getSolution().col_value)
        if self._whole:
            return Outcome(self._safely(info.mip_dual_bound), chosen.round())
        return Outcome(self._safely(info.objective_function_value), chosen)

    def _safely(self, bound: float) -> float:
        bound = bound * self._unit - self.slack - 1e-4
        return math.ceil(bound) if math.isfinite(bound) else -math.inf

    def _interrupt(self, event: Any) -> None:
        event.interrupt(self._should_stop() or time.monotonic() > self._deadline)

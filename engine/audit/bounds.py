"""The optimum and two relaxations, by integer programming."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.callbacks import StopRequest, ignore, never
from engine.errors import InputError
from engine.problem.knowledge import Knowledge
from engine.problem.problem import check_covers
from engine.problem.working import SMALLEST_SEARCH, WorkingMatrix
from engine.terms.permutations import inverse, orient

DEFAULT_SECONDS = 60.0
_THRESHOLDS = (1e-6, 0.34, 0.51, 0.76)


def simple_bounds(matrix: WorkingMatrix, tour: Ints | None = None) -> Knowledge:
    """What needs no solver: every point has at least its two cheapest edges."""
    if matrix.size < SMALLEST_SEARCH:
        forwards = np.roll(np.arange(matrix.size), -1)
        best = min((forwards, inverse(forwards)), key=matrix.total)
        if matrix.tour(best) is None:
            return Knowledge(math.inf, audited=True)
        return Knowledge(matrix.net(matrix.total(best)), best, audited=True)
    doubled = sum(np.partition(matrix.costs, 1, axis=1)[:, :2].ravel().tolist())
    lower = matrix.net(-(-doubled // 2))
    return Knowledge(math.inf if matrix.units.split(lower)[0] > 0 else lower, tour, audited=True)


def known_tour_bounds(matrix: WorkingMatrix, circuits: Sequence[Sequence[int]]) -> Knowledge:
    """For a tour that the user vouches for, in the user's points."""
    if len(circuits) != 1:
        raise InputError(f"A tour is one circuit, and this has {len(circuits)}.")
    check_covers(circuits[0], matrix.problem.n)
    tour = matrix.successors(circuits)
    if matrix.tour(tour) is None:
        raise InputError("That tour takes a forbidden edge, or misses a fixed one.")
    return replace(simple_bounds(matrix, tour), tour_source="the tour that you gave")


def exact_bounds(
    matrix: WorkingMatrix,
    seconds: float,
    should_stop: StopRequest = never,
    progress: Callable[[Knowledge], object] = ignore,
) -> Knowledge:
    """Forbid the circuits of each solution until one is a tour: in fractions, then whole."""
    from engine.audit.degree_model import DegreeModel  # HiGHS is slow to import.

    if not seconds > 0:
        raise InputError(f"The audit's time limit must be above 0 seconds, not {seconds}.")
    found, deadline = simple_bounds(matrix), time.monotonic() + seconds
    if matrix.size < SMALLEST_SEARCH or found.lower == math.inf:
        return found

    def solve(model: DegreeModel) -> Floats | None:
        nonlocal found
        bound, chosen = model.solve()
        progress(found := replace(found, lower=max(found.lower, bound)))
        return chosen

    tours = DegreeModel(matrix, 2, deadline, should_stop)
    while (shares := solve(tours)) is not None and (
        sets := _loose_sets(tours.a, tours.b, shares, matrix.size)
    ):
        for points in sets:
            tours.forbid_circuit(points)

    for degree, name in ((2, "circuits"), (1, "matching")):
        relaxed = DegreeModel(
            matrix, degree, min(deadline, time.monotonic() + seconds / 4), should_stop
        )
        relaxed.require_whole_edges()
        value, chosen = relaxed.solve()
        if chosen is not None:
            lower = max(found.lower, value) if degree == 2 else found.lower
            progress(found := replace(found, lower=lower, **{name: int(value)}))  # type: ignore[arg-type]

    tours.require_whole_edges()
    while found.lower < math.inf and (shares := solve(tours)) is not None:
        if not (sets := _loose_sets(tours.a, tours.b, shares, matrix.size)):
            edges = zip(tours.a[shares > 0].tolist(), tours.b[shares > 0].tolist(), strict=True)
            tour = orient(edges, matrix.size)
            return replace(found, lower=matrix.net(matrix.total(tour)), tour=tour)
        for points in sets:
            tours.forbid_circuit(points)
    return found


def _loose_sets(a: Ints, b: Ints, shares: Floats, size: int) -> list[Ints]:
    """Sets of points that are joined to the rest by less than the two edges that a tour needs."""
    used = shares > _THRESHOLDS[0]
    a, b, shares = a[used], b[used], shares[used]
    loose: dict[bytes, Ints] = {}
    for threshold in _THRESHOLDS:
        group = np.arange(size)
        for first, second in zip(a[shares > threshold], b[shares > threshold], strict=True):
            group[group == group[second]] = group[first]
        leaving = shares * (group[a] != group[b])
        joined = np.bincount(group[a], leaving, size) + np.bincount(group[b], leaving, size)
        for name in np.unique(group):
            if joined[name] < 2 - 1e-4 and len(points := np.flatnonzero(group == name)) < size:
                loose[points.tobytes()] = points
    return list(loose.values())

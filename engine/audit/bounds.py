"""The optimum and two relaxations, by integer programming."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import FINITE_LIMIT, Floats, Ints
from engine.callbacks import StopRequest, ignore, never
from engine.errors import InputError
from engine.problem.knowledge import GIVEN, Knowledge
from engine.problem.problem import check_covers
from engine.problem.proofs import proves_optimal
from engine.problem.working import SMALLEST_SEARCH, WorkingMatrix
from engine.terms.permutations import inverse, orient

if TYPE_CHECKING:
    from engine.audit.degree_model import DegreeModel

DEFAULT_SECONDS = 60.0
_NEGLIGIBLE = 1e-9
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
    return replace(simple_bounds(matrix, tour), tour_source=GIVEN)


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

    # HiGHS tells costs apart only to a share of the largest. No edge that costs more than a whole
    # tour matters, so each tour that is found may allow a second look on a finer scale.
    ceiling = FINITE_LIMIT
    while True:
        model = partial(DegreeModel, matrix, should_stop=should_stop, ceiling=ceiling)
        found = _solve(matrix, model, found, deadline, seconds / 4, progress)
        if found.tour is None or proves_optimal(matrix, found.lower, found.tour):
            return found
        cheapest = min(matrix.units.scaled(float(matrix.problem.costs.min())), 0)
        finer = matrix.net(matrix.total(found.tour)) - matrix.size * cheapest + 1
        if 4 * finer > ceiling or should_stop() or time.monotonic() > deadline:
            return found
        ceiling = finer


def _solve(
    matrix: WorkingMatrix,
    model: Callable[[int, float], "DegreeModel"],
    found: Knowledge,
    deadline: float,
    seconds_to_relax: float,
    progress: Callable[[Knowledge], object],
) -> Knowledge:
    def solve() -> Floats | None:
        nonlocal found
        bound, chosen = tours.solve()
        progress(found := replace(found, lower=max(found.lower, bound)))
        return chosen

    tours = model(2, deadline)
    while (shares := solve()) is not None and (
        sets := _loose_sets(tours.a, tours.b, shares, matrix.size)
    ):
        for points in sets:
            tours.forbid_circuit(points)

    def cheapest(degree: int) -> int | None:
        relaxed = model(degree, min(deadline, time.monotonic() + seconds_to_relax))
        relaxed.require_whole_edges()
        bound, chosen = relaxed.solve()
        if chosen is None:
            return None
        value = int(relaxed.costs[chosen > 0].sum())
        return (
            value if value - bound <= _NEGLIGIBLE * abs(value) * (not matrix.units.exact) else None
        )

    circuits, matching = cheapest(2), cheapest(1)
    progress(found := found.with_news(Knowledge(circuits=circuits, matching=matching), matrix))

    tours.require_whole_edges()
    while found.lower < math.inf and (shares := solve()) is not None:
        if not (sets := _loose_sets(tours.a, tours.b, shares, matrix.size)):
            edges = zip(tours.a[shares > 0].tolist(), tours.b[shares > 0].tolist(), strict=True)
            return found.with_news(Knowledge(tour=orient(edges, matrix.size)), matrix)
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

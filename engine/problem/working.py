"""The working matrix M: any problem as symmetric integer costs on an even number of points.

Odd n adds a twin of the last point. Asymmetric costs give every point p a twin p′ (the
Jonker–Volgenant doubling): a tour arrives at p and leaves from p′. Twins follow the user's points,
so those keep their numbers. A forced edge costs K less and a forbidden one costs K, which lets the
algorithm start from any derangement and work its way out.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.arrays import FINITE_LIMIT, INF, Edge, Floats, Ints
from engine.errors import InputError
from engine.problem.precision import fit_units
from engine.problem.problem import Problem
from engine.problem.units import Units, tidy
from engine.terms.permutations import circuits_of, successors_of

SMALLEST_SEARCH = 4  # With fewer points there is one tour, or its reverse.


class WorkingMatrix:
    """M, and the way between its points and the user's. Its own points count from 0."""

    def __init__(self, problem: Problem, units: Units | None = None) -> None:
        self.problem = problem
        n = problem.n
        self.doubled = n >= SMALLEST_SEARCH and not problem.symmetric
        odd = n >= SMALLEST_SEARCH and n % 2 == 1
        twinned = range(n) if self.doubled else [n - 1] if odd else []
        self.origin: Ints = np.array([*range(n), *twinned])
        self.size = len(self.origin)
        self.names = [f"{p + 1}{'′' if i >= n else ''}" for i, p in enumerate(self.origin)]
        self._twin = {point: n + place for place, point in enumerate(twinned)}
        self.forced: list[Edge] = [*self._twin.items(), *self._fixed_edges()]
        forbids = int(np.isinf(problem.costs).sum()) > n
        needs_k = bool(self.forced) or forbids
        self.units = units or fit_units(problem.costs, self.size, needs_k=needs_k)
        self.units.check(problem.costs, needs_k=needs_k)
        self.costs = self._integer_costs()

    @cached_property
    def ranked(self) -> Ints:
        """MIN(M): each row's columns in ascending cost, ties to the lowest."""
        return np.argsort(self.costs, axis=1, kind="stable")

    @property
    def trials(self) -> int:
        """T = ⌊ln n⌋ + 1: the trials in a round of Phase 1, and the columns of MIN(M) they use."""
        return math.floor(math.log(self.size)) + 1

    def successors(self, circuits: Sequence[Sequence[int]]) -> Ints:
        """The derangement of M for circuits of the user's points, counted from 1."""
        return successors_of([self._with_twins(circuit) for circuit in circuits], self.size)

    def tour(self, successors: Ints) -> list[int] | None:
        """The user's tour from point 1; None if it skips a forced edge or takes a forbidden one."""
        if not self.keeps_to_the_edges(successors):
            return None
        (order,) = circuits_of(successors)
        if self.doubled and order[1] != self._twin[0]:
            order = [0, *order[:0:-1]]
        return [point + 1 for point in order if point < self.problem.n]

    def keeps_to_the_edges(self, successors: Ints) -> bool:
        """Whether the circuits take every forced edge once, and no forbidden one."""
        if self.size <= 2:
            return self.units.split(self.total(successors))[0] == -len(self.forced)
        taken = self.costs[np.arange(self.size), successors]
        is_forbidden = taken > (self.units.k // 2 if self.units.k else FINITE_LIMIT)
        twice = (
            self.size >= SMALLEST_SEARCH and (successors[successors] == np.arange(self.size)).any()
        )
        penalties = self.units.split(int(taken[~is_forbidden].sum()))[0]
        return not is_forbidden.any() and not twice and penalties == -len(self.forced)

    def legs(self, successors: Ints) -> Floats:
        """The user's own costs of the circuits' edges, without those between twins."""
        return self.costs_between(np.arange(self.size), successors)

    def costs_between(self, a: Ints, b: Ints) -> Floats:
        if self.doubled:  # A tour leaves from the twin, which has the higher number.
            a, b = np.maximum(a, b), np.minimum(a, b)
        a, b = self.origin[a], self.origin[b]
        return np.asarray(self.problem.costs[a, b][a != b])

    def measure(self, successors: Ints) -> float:
        """What the circuits cost, with no rounding."""
        return tidy(math.fsum(self.legs(successors)))

    def check_point(self, number: int) -> None:
        """For a point of M as a user numbers it."""
        if not 1 <= number <= self.size:
            raise InputError(f"There is no point {number}: the points are 1..{self.size}.")

    def edges_between(self, a: int, b: int) -> list[Edge]:
        """The edges of M that can stand for going from a to b."""
        if self.doubled:
            return [(self._twin.get(a, a), b), (a, b)]
        return [(a, b), (self._twin.get(a, a), self._twin.get(b, b))]

    def total(self, successors: Ints) -> int:
        """|D|."""
        if self.size == 1:
            return 0
        return int(self.costs[np.arange(self.size), successors].sum())

    def net(self, total: int) -> int:
        """The value of a derangement or tour without the discount on its forced edges."""
        return total + len(self.forced) * self.units.k

    def _with_twins(self, circuit: Sequence[int]) -> list[int]:
        points = [int(point) - 1 for point in circuit]
        route: list[int] = []
        for place, point in enumerate(points):
            stop = [point, self._twin[point]] if point in self._twin else [point]
            if len(stop) == 2 and not self.doubled:
                before, after = points[place - 1], points[(place + 1) % len(points)]
                if (point, after) in self.forced or (stop[1], before) in self.forced:
                    stop.reverse()
            route += stop
        return route

    def _fixed_edges(self) -> list[Edge]:
        edges = [(a - 1, b - 1) for a, b in self.problem.fixed_edges]
        if self.size == 2:
            return []  # The one tour takes the one edge both ways.
        if self.doubled:
            return sorted({(self._twin[a], b) for a, b in edges})
        if self.problem.symmetric:
            edges = sorted({(max(edge), min(edge)) for edge in edges})
        for point, twin in self._twin.items():
            # The point and its twin have one free edge each.
            for place in [i for i, edge in enumerate(edges) if edge[0] == point][1:]:
                edges[place] = (twin, edges[place][1])
        return edges

    def _integer_costs(self) -> Ints:
        source, n = self.problem.costs, self.problem.n
        allowed = np.isfinite(source)
        ordinary = source < (self.units.huge_from or math.inf)
        scaled = np.rint(np.where(ordinary, source, 0.0) * 10.0**self.units.decimals)
        plain = np.where(
            ordinary, scaled.astype(np.int64), np.where(allowed, self.units.h, self.units.k)
        )
        if self.doubled:
            costs = np.full((self.size, self.size), INF)
            costs[n:, :n], costs[:n, n:] = plain, plain.T
        else:
            costs = plain[np.ix_(self.origin, self.origin)]
        for point, twin in self._twin.items():
            costs[point, twin] = costs[twin, point] = 0
        for a, b in self.forced:
            costs[a, b] -= self.units.k
            if self.doubled or self.problem.symmetric:
                costs[b, a] = costs[a, b]
        np.fill_diagonal(costs, INF)
        costs.flags.writeable = False
        return costs

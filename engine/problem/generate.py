"""Random problems that a size, a kind and a seed reproduce."""

from enum import StrEnum

import numpy as np

from engine.errors import InputError
from engine.problem.limits import check_size
from engine.problem.problem import Problem


class RandomKind(StrEnum):
    MAP = "map"
    CLUSTERS = "clusters"
    MATRIX = "matrix"
    ASYMMETRIC = "asymmetric"


def random_problem(n: int, kind: str = RandomKind.MAP, seed: int = 0) -> Problem:
    """Points spread evenly or in clusters, or costs from 1 to 99 like the paper's."""
    if kind not in list(RandomKind):
        raise InputError(f"Unknown kind {kind!r}. Choose from {', '.join(RandomKind)}.")
    if n < 1 or not 0 <= seed < 2**32:
        raise InputError("A random problem needs at least one point and a seed in 0..2³²-1.")
    check_size(n, asymmetric=kind == RandomKind.ASYMMETRIC)
    # Unlike Generator, RandomState promises the same numbers in every numpy release.
    random = np.random.RandomState(seed)
    name = f"random {kind} {n}, seed {seed}"
    if kind in (RandomKind.MATRIX, RandomKind.ASYMMETRIC):
        costs = random.randint(1, 100, (n, n)).astype(np.float64)
        if kind == RandomKind.MATRIX:
            costs = np.tril(costs, -1) + np.tril(costs, -1).T
        return Problem(costs, name=name)
    side = 70 if n <= 40 else 1000  # Small maps get two-digit costs, which fit the tables.
    points = random.uniform(0, side, (n, 2))
    if kind == RandomKind.CLUSTERS:
        centres = points[random.randint(0, min(n, max(3, n // 15)), n)]
        points = centres + random.normal(0, side / 16, (n, 2))
    return Problem.from_points(np.rint(points), metric="EUC_2D", name=name)

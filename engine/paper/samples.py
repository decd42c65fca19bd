"""The runs that the companion opens: the paper's examples, and small counterexamples."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.examples import example
from engine.options import Options
from engine.phases import Mode, Phase
from engine.problem.generate import RandomKind, random_problem
from engine.problem.problem import Problem
from engine.terms.permutations import arcs_of
from engine.trace.trace import Trace

Sample = tuple[Problem, Options]

# The cheapest path is 3 1 2 4 5, of 4, and closes to 13. The cheapest tour costs 7.
FIVE_POINTS = [[0, 1, 1, 4, 2], [1, 0, 2, 1, 3], [1, 2, 0, 2, 9], [4, 1, 2, 0, 1], [2, 3, 9, 1, 0]]


def sample(name: str) -> Sample:
    return _OWN[name]() if name in _OWN else example(name)


def is_run_of(trace: Trace, name: str) -> bool:
    problem, options = sample(name)
    is_whole = trace.ending is not None and not trace.excerpt
    return (
        is_whole
        and trace.options == options
        and np.array_equal(trace.matrix.problem.costs, problem.costs)
    )


def _dummy_point() -> Sample:
    costs = np.pad(FIVE_POINTS, (0, 1), constant_values=-np.max(FIVE_POINTS))
    problem = Problem(costs, name="Five points and a dummy", labels=(*"12345", "dummy"))
    return problem, Options(mode=Mode.EXHAUSTIVE)


def _eight_points() -> Sample:
    """From the tour 1 … 8, σ is (1 2)(3 4)(5 6)(7 8). The one best tour is 1 3 2 4 5 7 6 8."""
    start, costs = tuple(range(1, 9)), np.full((8, 8), 9)
    prices = {arc: 2 + place % 2 for place, arc in enumerate(arcs_of(start))}
    for (a, b), price in (prices | dict.fromkeys([(1, 3), (2, 4), (5, 7), (6, 8)], 1)).items():
        costs[a - 1, b - 1] = costs[b - 1, a - 1] = price
    angles = np.arange(8) * np.pi / 4
    places = np.column_stack([np.sin(angles), np.cos(angles)])
    return Problem(costs, name="Eight points", coordinates=places), Options(start=(start,))


def _exhaustive() -> Sample:
    problem, options = example("example4")
    return problem, replace(options, mode=Mode.EXHAUSTIVE, start_phase=Phase.EXHAUSTIVE)


_OWN: dict[str, Callable[[], Sample]] = {
    "dummy-point": _dummy_point,
    "eight-points": _eight_points,
    "exhaustive": _exhaustive,
    "one-way": lambda: (random_problem(6, RandomKind.ASYMMETRIC, 1), Options()),
}

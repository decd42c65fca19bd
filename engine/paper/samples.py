"""The runs that the companion opens: the paper's examples, and small counterexamples."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.examples import example
from engine.options import Options
from engine.phases import Mode, Phase
from engine.problem.generate import RandomKind, random_problem
from engine.problem.problem import Problem
from engine.terms.permutations import arcs_of
from engine.trace.trace import Trace

Sample = tuple[Problem, Options]

# The cheapest path is C A B D E, of 4, and closes to 13. The cheapest tour costs 7.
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
    costs, labels = np.pad(FIVE_POINTS, (0, 1)), (*"ABCDE", "dummy")
    problem = Problem(costs, name="Five points and a dummy", labels=labels, coordinates=_circle(6))
    return problem, Options(mode=Mode.EXHAUSTIVE)


def _eight_points() -> Sample:
    """σ = (1 2)(3 4)(5 6)(7 8) is the cheapest matching, and half of a start that costs 40."""
    start, costs = (1, 2, 5, 6, 3, 4, 8, 7), np.full((8, 8), 9)
    for price, edges in ((1, arcs_of(start)[::2]), (2, arcs_of((1, 3, 2, 4, 5, 7, 6, 8)))):
        for a, b in edges:
            costs[a - 1, b - 1] = costs[b - 1, a - 1] = price
    return Problem(costs, name="Eight points", coordinates=_circle(8)), Options(start=(start,))


def _circle(count: int) -> Floats:
    angles = np.arange(count) * 2 * np.pi / count
    return np.column_stack([np.sin(angles), np.cos(angles)])


def _exhaustive() -> Sample:
    problem, options = example("example4")
    return problem, replace(options, mode=Mode.EXHAUSTIVE, start_phase=Phase.EXHAUSTIVE)


_OWN: dict[str, Callable[[], Sample]] = {
    "dummy-point": _dummy_point,
    "eight-points": _eight_points,
    "exhaustive": _exhaustive,
    "one-way": lambda: (random_problem(6, RandomKind.ASYMMETRIC, 1), Options()),
}

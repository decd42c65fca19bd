"""Refine beside LKH on made-up problems that took no part in choosing its settings. One try, warm.

Their optima are not known, so each tour is measured against the better of the two.
"""

from functools import partial
from statistics import mean

from engine.problem.generate import RandomKind, random_problem
from tests.benchmarks.figures import Figure, timed
from tests.benchmarks.quality import SOLVERS
from tests.support import tight_clusters

SIZES = (200, 400, 600)
FAMILIES = {
    **{kind.value: partial(random_problem, kind=kind, seed=1) for kind in RandomKind},
    "tight clusters": partial(tight_clusters, count=12, seed=1),
}


def measure():
    solvers = {name: SOLVERS[name] for name in ("refine", "LKH")}
    for solver in solvers.values():
        solver(random_problem(40))
    for family, make in FAMILIES.items():
        gaps, seconds = {name: [] for name in solvers}, dict.fromkeys(solvers, 0)
        for problem in map(make, SIZES):
            values = {}
            for name, solver in solvers.items():
                took, tour = timed(partial(solver, problem))
                values[name] = problem.tour_value(tour)
                seconds[name] += took
            for name, value in values.items():
                gaps[name].append(100 * (value / min(values.values()) - 1))
        for name in solvers:
            yield Figure(f"{family}: {name}, mean above the better tour", mean(gaps[name]), "%")
            yield Figure(f"{family}: {name}, all {len(SIZES)} sizes", seconds[name], "s")

"""Tour quality and time, beside LKH and OR-Tools. One try each, warm: after a small problem."""

from functools import partial
from statistics import mean

from engine import Options, solve
from tests.benchmarks.figures import (
    Figure,
    apart,
    instance,
    peak_gigabytes,
    percent_above_optimum,
    timed,
)
from tests.benchmarks.rivals import lkh, or_tools

BENCHMARK_SET = [
    *("burma14", "ulysses22", "gr24", "fri26", "dantzig42", "swiss42", "att48", "gr48"),
    *("hk48", "berlin52", "brazil58", "st70", "eil76", "pr76", "kroA100", "rd100"),
]
ASYMMETRIC_SET = ["br17", "ftv33", "ftv35", "ry48p", "ft53"]


def in_mode(mode, problem):
    return solve(problem, Options(mode=mode)).tour


SOLVERS = {mode: partial(in_mode, mode) for mode in ("paper", "exchange", "refine")} | {
    "OR-Tools": or_tools,  # Its own HiGHS library cannot share a process with highspy's.
    "LKH": lkh,
}


def survey(solver, names):
    """Each instance's gap and seconds, and the peak memory."""
    SOLVERS[solver](instance("gr48"))
    gaps, seconds = {}, {}
    for name in names:
        problem = instance(name)
        seconds[name], tour = timed(partial(SOLVERS[solver], problem))
        gaps[name] = percent_above_optimum(name, problem.tour_value(tour))
    return gaps, seconds, peak_gigabytes()


def figures(label, gaps, seconds, gap_target=None):
    worst = max(gaps, key=gaps.get)
    yield Figure(f"{label}: mean above optimum", mean(gaps.values()), "%", gap_target)
    yield Figure(f"{label}: worst ({worst})", gaps[worst], "%")
    yield Figure(f"{label}: all {len(gaps)} instances", sum(seconds.values()), "s")


def measure():
    for solver in SOLVERS:
        gaps, seconds, _ = apart(survey, solver, BENCHMARK_SET)
        yield from figures(
            solver, gaps, seconds, {"paper": 5, "exchange": 0.6, "refine": 0}.get(solver)
        )
        target = {"paper": 5, "exchange": 20}.get(solver)
        yield Figure(f"{solver}: kroA100", seconds["kroA100"], "s", target)
        gaps, seconds, _ = apart(survey, solver, ASYMMETRIC_SET)
        target = {"exchange": 3, "refine": 0}.get(solver)
        yield from figures(f"{solver}, asymmetric", gaps, seconds, target)

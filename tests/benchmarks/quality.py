"""Tour quality and time on the benchmark set."""

from statistics import mean

from engine import Options, solve
from tests.benchmarks.figures import Figure, instance, percent_above_optimum, timed

BENCHMARK_SET = [
    *("burma14", "ulysses22", "gr24", "fri26", "dantzig42", "swiss42", "att48", "gr48"),
    *("hk48", "berlin52", "brazil58", "st70", "eil76", "pr76", "kroA100", "rd100"),
]
ASYMMETRIC_SET = ["br17", "ftv33", "ftv35", "ry48p", "ft53"]


def survey(label, names, tour_of, gap_target=None, kroa100_target=None):
    gaps, seconds = {}, {}
    for name in names:
        problem = instance(name)
        seconds[name], tour = timed(lambda problem=problem: tour_of(problem))
        gaps[name] = percent_above_optimum(name, problem.tour_value(tour))
    worst = max(gaps, key=gaps.get)
    yield Figure(f"{label}: mean above optimum", mean(gaps.values()), "%", gap_target)
    yield Figure(f"{label}: worst ({worst})", gaps[worst], "%")
    yield Figure(f"{label}: all {len(names)} instances", sum(seconds.values()), "s")
    if "kroA100" in names:
        yield Figure(f"{label}: kroA100", seconds["kroA100"], "s", kroa100_target)


def in_mode(mode):
    return lambda problem: solve(problem, Options(mode=mode)).tour


def measure():
    yield from survey("paper", BENCHMARK_SET, in_mode("paper"), 5, 5)
    yield from survey("paper, asymmetric", ASYMMETRIC_SET, in_mode("paper"))
    yield from survey("exchange", BENCHMARK_SET, in_mode("exchange"), 0.6, 20)
    yield from survey("exchange, asymmetric", ASYMMETRIC_SET, in_mode("exchange"), 3)

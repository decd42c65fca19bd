"""Refine mode on the large set, beside LKH and OR-Tools. One try each, warm unless it says cold."""

import os
import tempfile

from engine import Options, solve
from tests.benchmarks.figures import Figure, apart, instance, timed
from tests.benchmarks.quality import figures, survey

LARGE_SET = [
    *("si175", "kroA200", "tsp225", "a280", "lin318", "pcb442"),
    *("att532", "ali535", "gr666", "dsj1000", "pr1002"),
]


def first_run(cache):
    os.environ["NUMBA_CACHE_DIR"] = cache
    problem = instance("burma14")
    return timed(lambda: solve(problem, Options(mode="refine", kicks=1)))[0]


def measure():
    with tempfile.TemporaryDirectory() as cache:
        yield Figure("cold: compiling refine, once on a machine", apart(first_run, cache), "s")
        yield Figure("warm: loading it, once in a process", apart(first_run, cache), "s")
    totals = {}
    for solver in ("LKH", "OR-Tools", "refine"):
        gaps, seconds, gigabytes = apart(survey, solver, LARGE_SET)
        totals[solver], is_ours = sum(seconds.values()), solver == "refine"
        yield from figures(solver, gaps, seconds, 0.25 if is_ours else None)
        yield Figure(f"{solver}: peak memory", gigabytes, "GB", 1 if is_ours else None)
    yield Figure("refine's time against LKH's", totals["refine"] / totals["LKH"], "×", 1.5)

"""Comparing two long runs, and shrinking a miss."""

from engine import Run, shrink
from engine.queries.differences import first_difference
from tests.benchmarks.figures import Figure, instance, timed
from tests.benchmarks.traces import prefix
from tests.support import trace_of


def measure():
    trace = trace_of(instance("kroA200"))
    a, b = prefix(trace, 10_000_000), prefix(trace, 10_000_000)
    b.column("col")[-1] += 1
    seconds, found = timed(lambda: first_difference(a, b))
    assert found.a == len(a) - 1
    yield Figure("a first difference at the end of 10 million events", seconds * 1000, "ms", 200)
    seconds, _ = timed(lambda: Run(a).compare(Run(b)))
    yield Figure("the whole comparison of the same two", seconds * 1000, "ms")
    for name in ("berlin52", "st70", "kroA100"):
        steps = []
        seconds, found = timed(
            lambda n=name, steps=steps: shrink(instance(n), progress=steps.append)
        )
        what = f"{name} shrinks to {len(found.points)} points in {steps[-1].runs} runs"
        yield Figure(what, seconds, "s", 15 if name == "kroA100" else None)

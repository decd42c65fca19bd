"""How a benchmark reports."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from engine import load
from tests.support import SHARED, shared_table


class Figure(NamedTuple):
    name: str
    measured: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self):
        too_high = self.at_most is not None and self.measured > self.at_most
        return not too_high and (self.at_least is None or self.measured >= self.at_least)

    def __str__(self):
        target = ""
        if self.at_most is not None or self.at_least is not None:
            bound = f"≥ {self.at_least}" if self.at_most is None else f"≤ {self.at_most}"
            target = f"target {bound:<7} {'met' if self.met else 'MISSED'}"
        return f"{self.name:<62} {self.measured:>9.2f} {self.unit:<3} {target}".rstrip()


def timed(work, repeats=1):
    """The shortest time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return min(times), result


def apart(work, *arguments):
    """In a process of its own, so that its peak memory and its libraries are its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_gigabytes():
    """`ru_maxrss` would start at the peak of the process that started this one."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9


def instance(name):
    return load(instance_path(name))


def instance_path(name):
    return next((SHARED / "tsplib").glob(f"{name}.*tsp"))


def percent_above_optimum(name, value):
    rows = shared_table("tsplib/optima.tsv")
    optimum = next(int(row["optimum"]) for row in rows if row["file"].split(".")[0] == name)
    return 100 * (value - optimum) / optimum

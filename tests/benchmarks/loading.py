"""Reading large files, and refusing larger ones."""

import subprocess
import sys
import tempfile
from contextlib import suppress
from itertools import combinations
from pathlib import Path

import numpy as np

from engine import InputError, load
from tests.benchmarks.figures import Figure, instance_path, timed

LOAD_AND_REPORT_PEAK = """
import re, sys, engine
assert engine.load(sys.argv[1]).n == 1000
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def write_large_csv(path):
    halves = np.random.default_rng(0).random((1000, 1000)) * 500
    np.savetxt(path, (halves + halves.T) * (1 - np.eye(1000)), "%.3f", ",")


def write_all_pairs(path):
    random = np.random.default_rng(0)
    rows = (
        f"Town {a},Town {b},{random.random() * 900:.3f}\n" for a, b in combinations(range(1000), 2)
    )
    path.write_text("from,to,cost\n" + "".join(rows))


def refuse(path):
    with suppress(InputError):
        load(path)
        raise AssertionError(f"{path.name} was not refused")


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.csv"
        write_large_csv(path)
        yield Figure("load a 1,000×1,000 CSV", timed(lambda: load(path))[0], "s", 2)
        write_all_pairs(edges := Path(folder) / "edges.csv")
        seconds, done = timed(
            lambda: subprocess.run(
                [sys.executable, "-c", LOAD_AND_REPORT_PEAK, edges], capture_output=True, check=True
            )
        )
        yield Figure("load all pairs of 1,000 points as edges, with start-up", seconds, "s", 4)
        yield Figure("its peak memory", int(done.stdout) / 1000, "MB", 400)
        path.write_bytes((b"17," * 4999 + b"17\n") * 5000)
        yield Figure("refuse a 5,000×5,000 CSV", timed(lambda: refuse(path))[0], "s", 1)
    yield Figure("refuse pla7397", timed(lambda: refuse(instance_path("pla7397")))[0], "s", 1)

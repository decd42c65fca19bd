"""Reading large files, and refusing larger ones."""

import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np

from engine import InputError, load
from tests.benchmarks.figures import Figure, instance_path, timed


def write_large_csv(path):
    halves = np.random.default_rng(0).random((1000, 1000)) * 500
    np.savetxt(path, (halves + halves.T) * (1 - np.eye(1000)), "%.3f", ",")


def refuse(path):
    with suppress(InputError):
        load(path)
        raise AssertionError(f"{path.name} was not refused")


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.csv"
        write_large_csv(path)
        yield Figure("load a 1,000×1,000 CSV", timed(lambda: load(path))[0], "s", 2)
        path.write_bytes((b"17," * 4999 + b"17\n") * 5000)
        yield Figure("refuse a 5,000×5,000 CSV", timed(lambda: refuse(path))[0], "s", 1)
    yield Figure("refuse pla7397", timed(lambda: refuse(instance_path("pla7397")))[0], "s", 1)

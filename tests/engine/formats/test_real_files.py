"""TSPLIB's instances and files as people saved them, against their published readings."""

import math

import pytest

from engine import InputError, Reading, load, solve
from engine.formats.load import read
from engine.formats.reading import Report
from engine.formats.tours import load_circuits
from tests.support import SHARED, needs_shared, shared_table

pytestmark = needs_shared
TSPLIB = [row for row in shared_table("tsplib/optima.tsv") if int(row["n"]) <= 1200]
AMBIGUOUS = {"ha30_dist.txt", "vroom_durations.json"}


def named(row):
    return row["file"]


@pytest.mark.parametrize("row", TSPLIB, ids=named)
def test_tsplib_instance(row):
    path = SHARED / "tsplib" / row["file"]
    problem = read(path, Reading(), report := Report())
    assert (problem.n, report.doubts) == (int(row["n"]), [])
    assert problem.tour_value(range(1, problem.n + 1)) == int(row["tour_in_file_order"])
    if (optimal := path.with_suffix(".opt.tour")).exists():
        assert problem.tour_value(load_circuits(optimal, problem)[0]) == int(row["optimum"])


@pytest.mark.parametrize("row", shared_table("files/index.tsv"), ids=named)
def test_saved_file(row):
    problem = read(SHARED / "files" / row["file"], Reading(), report := Report())
    assert problem.n == int(row["n"])
    in_order = problem.tour_value(range(1, problem.n + 1))
    assert math.isclose(in_order, float(row["tour_in_file_order"]), abs_tol=1e-3)
    assert bool(report.doubts) == (row["file"] in AMBIGUOUS)
    if row["optimum"]:
        assert solve(problem).value >= float(row["optimum"])


def test_pla7397_is_refused_with_the_limit():
    with pytest.raises(InputError, match="7,397 points is over the limit of 1,200"):
        load(SHARED / "tsplib" / "pla7397.tsp")


def test_linhp318_keeps_its_fixed_edge():
    assert load(SHARED / "tsplib" / "linhp318.tsp").fixed_edges == ((1, 214),)

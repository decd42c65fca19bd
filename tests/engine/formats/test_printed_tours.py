import pytest

from engine import InputError, Problem
from engine.formats.tours import parse_circuits

PROBLEM = Problem.from_points([(i, i * i) for i in range(5)], labels=("Old Town", *"BCDE"))


@pytest.mark.parametrize(
    "text",
    [
        "5 5\n0 2 31\n2 4 26\n4 1 33\n1 3 28\n3 0 24\n",
        "5\n0 2 4\n1 3",
        "NAME : a.142.tour\nCOMMENT : Found by LKH\nTYPE : TOUR\nDIMENSION : 5\nTOUR_SECTION\n1\n3\n5\n2\n4\n-1\nEOF",
        "array([0, 2, 4, 1, 3], dtype=int32)",
        "[0. 2. 4.\n 1. 3.]",
        "tour = [np.int64(0), np.int64(2), np.int64(4), np.int64(1), np.int64(3)]",
        "([0, 2, 4, 1, 3], 142.0)",
        "['Old Town', 'C', 'E', 'B', 'D', 'Old Town']",
        "Objective: 142 miles\nRoute for vehicle 0:\n 0 -> 2 -> 4 -> 1 -> 3 -> 0\nRoute distance: 142miles",
        "Route for vehicle 0: 0 Load(0) -> 2 Load(1) -> 4 Load(2) -> 1 Load(3) -> 3 Load(4) -> 0 Load(4)",
        "village\n142\n1 3 5 2 4",
        "village\n142.5\n1\n3\n5\n2\n4\n-1",
        "village 5\nLength: 142\nTour: 1-3-5-2-4-1",
        "Best tour\nOld Town\nC\nE\nB\nD\nLength = 142",
    ],
)
def test_tours_as_solvers_print_them(text):
    assert parse_circuits(text, PROBLEM) == ((1, 3, 5, 2, 4),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6\n1\n3\n5\n2\n4", "no point 6"),
        ("3\n1\n3\n5\n2\n4", "listed 2 times"),
        ("Route for vehicle 0:\n0 -> 2 -> 4 -> 1 -> 0", "missing: 4"),
        ("Old Town, C, E, B, F", "'F' is not the name"),
        ("first: [0, 1, 2, 3, 4]\nbest: [0, 2, 4, 1, 3]", "2 different tours"),
        ("5 5\n0 2 1\n2 4 1\n1 3 1\n4 1 1\n3 0 1", "Edge 2 ends at 4"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_circuits(text, PROBLEM)

"""Options and problems take what numpy and an earlier run hand them."""

import numpy as np
import pytest

from engine import InputError, Options, Problem, load_run, solve
from tests.support import random_costs, random_matrix


@pytest.mark.parametrize("form", [list, tuple, np.array, lambda tour: np.array([tour], float)])
def test_a_tour_is_a_start(form):
    first = solve(problem := random_matrix(8, 1))
    options = Options(start=form(first.tour))
    assert options == Options(start=[first.tour])
    assert solve(problem, options).value <= first.value


def test_a_run_made_with_numpy_numbers_is_saved(tmp_path):
    problem = Problem(random_costs(8, 1), fixed_edges=np.array([[1, 2], [4, 6]]))
    options = Options(tree_nodes=np.int64(5), ring_width=np.float32(9), time_limit=np.float32(90.5))
    solve(problem, options).save(tmp_path / "t")
    again = load_run(tmp_path / "t")
    assert again.options == Options(tree_nodes=5, ring_width=9, time_limit=90.5)
    assert again.problem.fixed_edges == ((1, 2), (4, 6))


@pytest.mark.parametrize(
    "fields",
    [
        {"start": 3},
        {"start": [1, [2, 3]]},
        {"start": [1, 2.5, 3]},
        {"start": ["Mill", "Pier"]},
        {"tree_nodes": 2.5},
        {"tree_nodes": np.nan},
        {"tree_nodes": "5"},
        {"time_limit": "soon"},
    ],
)
def test_a_bad_option_is_an_input_error(fields):
    with pytest.raises(InputError):
        Options(**fields)


def test_a_fixed_edge_joins_whole_numbers():
    with pytest.raises(InputError, match="not the number of a point"):
        Problem(random_costs(5, 1), fixed_edges=[(1, 2.5)])

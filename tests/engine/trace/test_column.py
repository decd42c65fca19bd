import numpy as np
import pytest

from engine import Condition, Options, Problem, load_run, solve
from engine.trace import column
from engine.trace.column import NarrowColumn
from tests.support import random_costs


@pytest.mark.parametrize("expected", [0, 5, 40, 1000])
@pytest.mark.parametrize("wide", [2**31, -(2**31) - 1, 2**62])
def test_a_column_widens_only_when_it_must_and_loses_nothing(expected, wide, monkeypatch):
    monkeypatch.setattr(column, "_LARGE", 8)
    held, items = NarrowColumn(expected), []
    for batch in ([], [2**31 - 1, -(2**31)], range(9), [3, wide], range(50)):
        held.extend(np.array(batch, np.int64))
        items += batch
        assert (held.values.tolist(), held.values.itemsize) == (items, 8 if wide in items else 4)


@pytest.mark.parametrize("scale", [1, 10**9])
def test_narrow_and_wide_values_are_saved_and_searched_alike(scale, tmp_path):
    run = solve(Problem(random_costs(6, 1) * scale), Options(tree_nodes=20))
    run.save(tmp_path / "t")
    again = load_run(tmp_path / "t")
    assert [event.value for event in again.events()] == [event.value for event in run.events()]
    assert list(again.events("tour_improved"))[-1].value == run.value
    assert not len(again.find(Condition(value=(">", 1e30))))
    assert len(again.find(Condition(kind="tour_improved", value=("=", run.value)))) == 1

"""Damage that leaves every field in range, so that only a check of its meaning can find it."""

import pytest

from engine import InputError, Options, example, load_run, solve
from engine.storage.trace_file import write_trace
from engine.trace.annotations import Annotations
from engine.trace.events import NONE
from engine.trace.kinds import Kind


@pytest.fixture
def run():
    return solve(example("example3")[0], Options(tree_nodes=20))


def first(run, kind, reason=None):
    return next(event.id for event in run.events(kind) if event.reason == reason)


def assert_refused(run, at, folder, **damage):
    for name, value in damage.items():
        run._trace.column(name)[at] = value
    write_trace(folder / "run.tourscope", run._trace, Annotations())
    with pytest.raises(InputError, match=rf"damaged.*event {at}\b"):
        load_run(folder / "run.tourscope")


@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        ("cycle_found", "new"),
        ("cycle_applied", None),
        ("branch_opened", "cycle"),
        ("branch_opened", "join"),
    ],
)
def test_a_cycle_or_join_without_its_points_is_refused(run, tmp_path, kind, reason):
    assert_refused(run, first(run, kind, reason), tmp_path, link=NONE)


def test_a_join_of_more_than_four_points_is_refused(run, tmp_path):
    whole_derangement = run._trace.column("link")[0]
    assert_refused(run, first(run, "branch_opened", "join"), tmp_path, link=whole_derangement)


@pytest.mark.parametrize(
    ("layer", "other"), [("negative", "acceptable"), ("acceptable", "negative")]
)
def test_a_table_of_another_phase_is_refused(run, tmp_path, layer, other):
    detail = run._trace.column("detail")[first(run, "table_started", other)]
    assert_refused(run, first(run, "table_started", layer), tmp_path, detail=detail)


@pytest.mark.parametrize("parent", [Kind.PHASE_STARTED, Kind.TREE_STARTED])
def test_a_node_whose_parent_is_outside_its_tree_is_refused(run, tmp_path, parent):
    earliest = run._trace.ids(parent)[0]
    assert_refused(run, first(run, "branch_opened", "cycle"), tmp_path, cause=earliest)

"""Files that release 83a5c1b saved open whole. record.py says how it wrote them."""

import numpy as np
import pytest

from engine import Condition, load, load_run
from engine.storage.trace_file import read_trace

from .cases import BOOKMARKS, BREAKPOINTS, CURSOR, SAMPLES, SAVED_PROBLEMS
from .digests import ASPECTS, SAMPLE_FOLDER, recorded, trace_of


@pytest.fixture(params=["as released", "saved again"])
def sample(request, tmp_path):
    def path_of(name):
        path = SAMPLE_FOLDER / f"{name}.tourscope"
        if request.param == "as released":
            return path
        load_run(path).save(tmp_path / path.name)
        return tmp_path / path.name

    return path_of


def assert_same_problem(found, wanted):
    assert np.array_equal(found.costs, wanted.costs)
    assert np.array_equal(found.coordinates, wanted.coordinates)
    for name in ("name", "labels", "metric", "fixed_edges", "notes"):
        assert getattr(found, name) == getattr(wanted, name)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_trace_keeps_its_problem_options_and_events(sample, name):
    run, (problem, options) = load_run(sample(name)), SAMPLES[name]
    assert_same_problem(run.problem, problem)
    assert run.options == options
    assert {key: aspect(run) for key, aspect in ASPECTS.items()} == recorded()[f"{name}.tourscope"]
    assert all(event.text for event in run.events())


@pytest.mark.parametrize("name", SAMPLES)
def test_a_trace_keeps_its_cursor_bookmarks_and_breakpoints(sample, name):
    notes = read_trace(sample(name))[1]
    assert notes.cursor == CURSOR
    assert [(mark.event, mark.note) for mark in notes.bookmarks] == BOOKMARKS
    assert [(stop.condition, stop.enabled) for stop in notes.breakpoints] == [
        (Condition(**fields), enabled) for fields, enabled in BREAKPOINTS
    ]


def test_a_trace_past_its_budget_shows_no_entries_from_there_on(sample):
    run = load_run(sample("past-budget"))
    assert next(run.events("limit_reached")).reason == "event_budget"
    assert run.state_at(list(run.events("table_started"))[-1].id).w is None


def test_an_excerpt_keeps_its_place_in_the_longer_run(sample):
    run = load_run(sample("excerpt"))
    assert [run.state_at(event.id).round for event in run.events("round_started")] == [2]
    assert trace_of(run).excerpt.matchings == 1


@pytest.mark.parametrize("name", SAVED_PROBLEMS)
def test_a_saved_problem_opens_whole(name):
    assert_same_problem(load(SAMPLE_FOLDER / f"{name}.json"), SAVED_PROBLEMS[name])

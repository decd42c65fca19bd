import json

import pytest

from engine.cli import main


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


def test_info(cli):
    status, out, _ = cli("info", "--example", "example3", "--json")
    facts = json.loads(out)
    assert (status, facts["n"], facts["symmetric"], facts["tour_in_file_order"]) == (
        0,
        20,
        True,
        966,
    )
    assert (facts["labels"][-1], facts["notes"]) == ("20", [])


def test_solve(cli):
    status, out, err = cli("solve", "--example", "example4", "--json")
    result = json.loads(out)
    assert (status, err, result["value"], result["proven_optimal"]) == (0, "", 54, False)
    assert (sorted(result["tour"]), result["stopped"]) == (list(range(1, 21)), "finished")
    assert [(stage["phase"], stage["value"]) for stage in result["stages"]] == [("phase3", 54)]
    assert "not proven optimal" in cli("solve", "--example", "example4")[1]


def test_events(cli):
    _, out, _ = cli(
        "events", "--example", "example4", "--json", "--kind", "entry_updated", "--limit", 2
    )
    first, _ = map(json.loads, out.splitlines())
    expected = {"phase": "phase3", "pivot": 1, "row": 5, "col": 4, "value": 7, "points": [5, 1, 4]}
    assert expected.items() < first.items()
    assert first["cause"] < first["id"]


def test_bad_input_is_one_line_and_status_2(cli, tmp_path):
    status, out, err = cli("solve", tmp_path / "absent.tsp")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert "absent.tsp" in err

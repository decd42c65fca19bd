import numpy as np
import pytest

from engine import InputError, Reading, parse
from engine.formats.load import read
from engine.formats.reading import Report

SQUARE = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n"


def doubts(text):
    read(text, Reading(), report := Report())
    return " ".join(report.doubts)


@pytest.mark.parametrize(
    ("layout", "data"),
    [("EDGE_LIST", "1 2\n1 3\n4 2\n3 4\n-1"), ("ADJ_LIST", "1 2 3 -1\n4 2 3 -1\n-1")],
)
def test_only_listed_edges_exist(layout, data):
    text = f"EDGE_DATA_FORMAT: {layout}\n{SQUARE}EDGE_DATA_SECTION\n{data}"
    assert (parse(text).costs[1].tolist(), doubts(text)) == ([3, np.inf, np.inf, 5], "")
    assert parse(f"TYPE: ATSP\n{text}").costs[1].tolist() == [np.inf] * 4


def test_an_edge_to_a_missing_point_is_refused():
    with pytest.raises(InputError, match="EDGE_DATA_SECTION names the point 9"):
        parse(f"{SQUARE}EDGE_DATA_SECTION\n1 9\n-1")


def test_an_ignored_section_is_a_doubt():
    assert "DEMAND_SECTION, from line 8" in doubts(f"{SQUARE}DEMAND_SECTION\n1 5")


def test_rounding_to_zero_is_a_doubt_but_repeated_points_are_not():
    assert "100% of the costs 0" in doubts("NODE_COORD_SECTION\n1 0 0\n2 .1 0\n3 .1 .2")
    assert doubts("NODE_COORD_SECTION\n1 0 0\n2 0 0\n3 0 0\n4 5 5") == ""

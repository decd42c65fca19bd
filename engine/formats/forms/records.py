"""Lists with one record a row: their header, and what its names mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.formats.cells import Cells
from engine.formats.reading import Form, Report

_MEANINGS = {
    "latitude": r"lat|latit\w*|breite\w*|szeroko\w*|широта",
    "longitude": r"lon|lng|long|longit\w*|l(ä|ae)nge\w*|d[łl]ugo\w*|долгота",
    "x": r"x|xcoord\w*|coordx|easting",
    "y": r"y|ycoord\w*|coordy|northing",
    "z": r"z|zcoord\w*|coordz",
    "from": r"from|source|src|orig\w*|start|tail|von|desde|u",
    "to": r"to|target|dst|dest\w*|end|head|nach|hasta|v",
    "cost": r"cost\w*|weight|dist\w*|length|duration|time|minutes|seconds|km|miles|peso|w",
    "name": r"name|nom|nombre|nome|label|city|town|place|capital|stadt|ort|ciudad|ville",
}


def find_column(header: Sequence[str], meaning: str) -> int | None:
    for column, name in enumerate(header):
        words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).lower())
        if any(re.fullmatch(_MEANINGS[meaning], word) for word in words[:4]):
            return column
    return None


def find_pair(header: Sequence[str], first: str, second: str) -> tuple[int, int] | None:
    a, b = find_column(header, first), find_column(header, second)
    return None if a is None or b is None or a == b else (a, b)


def named_form(header: Sequence[str]) -> Form | None:
    """The form that these column names announce."""
    if find_pair(header, "from", "to"):
        return Form.EDGES
    if find_pair(header, "latitude", "longitude"):
        return Form.LATLON
    return Form.POINTS if find_pair(header, "x", "y") else None


@dataclass(frozen=True)
class Records:
    """`numeric` and `textual` are the columns that mostly hold numbers, or mostly words."""

    header: list[str]
    body: Cells
    numeric: list[int]
    textual: list[int]
    declared_count: int | None

    @classmethod
    def read(cls, cells: Cells, report: Report) -> "Records":
        numbers, filled = cells.is_number, cells.filled
        counts = numbers.sum(axis=1)
        if not counts.any():
            raise InputError("There are no numbers in it.")
        usual = int(np.median(counts[counts > 0]) + 0.5)
        top, bottom, declared = 0, len(cells), None
        while bottom - 1 > top and not counts[bottom - 1] and filled[bottom - 1].sum() == 1:
            bottom -= 1
            report.doubt(f"Skipped {cells.quote(bottom)}, which holds no numbers.")
        # Titles come before the header, so all that precedes a row of words is one.
        wordy = [
            r for r in range(min(bottom - 1, 12)) if not counts[r] and (counts[:r] < usual).all()
        ]
        top = wordy[-1] + 1 if wordy else 0
        header_row = top - 1 if wordy and filled[top - 1].sum() > 1 else None
        for row in range(top):
            if row != header_row:
                report.note(f"Skipped {cells.quote(row)}.")
        if bottom - top > 1 and counts[top] == filled[top].sum() < min(filled[top + 1].sum(), 3):
            stated = cells.numbers[top][numbers[top]][-1]
            if counts[top] == 1 or stated == bottom - top - 1:
                top, declared = top + 1, int(stated)
        body = cells.part(top, bottom)
        share = np.isfinite(body.numbers).sum(axis=0) - body.is_text.sum(axis=0)
        used = np.flatnonzero(body.filled.sum(axis=0) * 2 >= len(body)).tolist()
        header = (
            []
            if header_row is None
            else [cells.text(header_row, c) for c in range(filled.shape[1])]
        )
        numeric = [c for c in used if share[c] >= 0 and body.is_number[:, c].any()]
        return cls(header, body, numeric, [c for c in used if c not in numeric], declared)

    def require_numbers(self, columns: Sequence[int]) -> None:
        for row, place in np.argwhere(~self.body.is_number[:, columns])[:1].tolist():
            raise self.body.fault(row, columns[place])

    def reject_strays(self) -> None:
        """Without a header, a cell outside the usual columns means that a row has slipped."""
        strays = self.body.filled.copy()
        strays[:, self.numeric + self.textual] = False
        strays[:, : len(np.trim_zeros(np.array([bool(name) for name in self.header]), "b"))] = False
        for row, column in np.argwhere(strays)[:1].tolist():
            raise self.body.fault(row, column, "is a cell too many")

    def is_whole(self, column: int) -> bool:
        values = self.body.numbers[:, column]
        return bool((values == np.floor(values)).all() and (values >= 0).all())

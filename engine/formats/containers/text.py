"""From delimited text to sheets: one for each way in which it could have been split."""

import csv
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from engine.errors import InputError
from engine.formats.containers.arrows import arrow_sheet
from engine.formats.containers.comments import is_comment, without_comments
from engine.formats.containers.spaces import groupings, words_of_line
from engine.formats.reading import SEPARATORS, Form, Report
from engine.formats.sheet import MAX_CELLS, Sheet, check_cells
from engine.formats.values.angles import to_place
from engine.formats.values.cell_value import is_value
from engine.formats.values.numbers import is_numeral
from engine.problem.limits import MAX_POINTS

_SPACES = " "
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 60, 600
_LARGE = 300_000  # characters, beyond which only the likeliest separator is tried
_WIDEST_LIST = 8
_SLACK = 0.25  # in the share of cells that are not cleanly split
_BOLD = re.compile(r"\*\*([^*|]+)\*\*")  # in Markdown
_DIMACS_ARCS = re.compile(r"p\s+sp\s+\d+\s+\d+\s*")

Lines = list[tuple[int, str]]


def text_sheets(text: str, separator: str | None, most_lines: int | None = None) -> Iterator[Sheet]:
    """The likeliest first."""
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n", most_lines or -1)[:most_lines], 1)
        if line.strip() and not _is_rule(line)
    ]
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1], re.I) if lines else None:
        lines, separator = lines[1:], separator or declared[1]
    data = [line for _, line in lines if not is_comment(line)]
    if not separator and (arrows := arrow_sheet(lines)):
        yield arrows
        return
    separators = [separator] if separator else _likely_separators(data)
    for each in separators[: 1 if len(text) > _LARGE else None]:
        _check_size(data, each)
        report = Report()
        kept = without_comments(lines, partial(_fields, separator=each), report)
        if each == _SPACES:
            form = Form.ARCS if any(map(_DIMACS_ARCS.fullmatch, data[:_SAMPLE_LINES])) else None
            yield from (replace(way, form=form) for way in groupings(kept, report))
        else:
            if each == "|" and "**" in text:
                kept = [(number, _BOLD.sub(r"\1", line)) for number, line in kept]
            yield Sheet(*_split(kept, each), separator=each, report=report)


def _is_rule(line: str) -> bool:
    return ("---" in line or "===" in line) and not line.strip("|:+=- \t")


def _check_size(lines: Sequence[str], separator: str) -> None:
    """Judged from the start of the longest line, before any is split."""
    longest = max(lines, key=len, default="")
    start = longest[:100_000]
    count = len(start.split(None if separator == _SPACES else separator))
    columns = count * len(longest) // max(len(start), 1)
    if columns > MAX_CELLS:
        raise InputError(
            f"One line holds about {columns:,} values, which is over the limit of {MAX_POINTS:,} "
            "points."
        )
    check_cells(len(lines), min(columns, len(lines[len(lines) // 2]) + 1) if lines else 0)


def _likely_separators(lines: Sequence[str]) -> list[str]:
    """Those that split most lines, and leave few cells in which numbers still run together."""
    step = max(len(lines) // _SAMPLE_LINES, 1)
    sample = [line[:_SAMPLE_CHARACTERS] for line in lines[::step]]
    rows = [line for line in sample if any(map(str.isdigit, line))] or sample
    unclean = {}
    for separator in SEPARATORS.values():
        split = [_fields(line, separator) for line in rows]
        if separator == _SPACES or 3 * sum(len(cells) > 1 for cells in split) >= len(split):
            cells = [cell for row in split for cell in row if cell]
            unclean[separator] = sum(_runs_together(cell, separator) for cell in cells) / max(
                len(cells), 1
            )
    likely = [each for each in unclean if unclean[each] <= min(unclean.values()) + _SLACK]
    return sorted(likely, key=lambda each: unclean[each] > min(unclean.values()) + _SLACK / 2)


def _runs_together(cell: str, separator: str) -> bool:
    if is_value(cell):
        return False
    if separator == _SPACES:  # Any other separator is a sign that spaces are not it.
        is_quoted = " " in cell
        return not is_quoted and any(mark in cell for mark in ",;|")
    parts = [is_numeral(part) for part in re.split(r"[\t;|, ]+", cell)]
    is_one_place = "," in cell and to_place(cell) is not None
    return "\t" in cell or (any(a and b for a, b in pairwise(parts)) and not is_one_place)


def _fields(line: str, separator: str) -> list[str]:
    if separator == _SPACES:
        return words_of_line(line)
    try:
        return list(_split([(0, line)], separator)[0][0])
    except InputError:
        return [line]


def _split(lines: Lines, separator: str) -> tuple[list[tuple[str, ...]], list[int]]:
    # The space keeps the words of a quoted cell apart where it runs over a line's end.
    reader = csv.reader(
        (line + " " for _, line in lines), delimiter=separator, skipinitialspace=True
    )
    rows, numbers, read = [], [], 0
    try:
        for row in reader:
            cells = map(str.strip, row)
            # A list of edges repeats each name thousands of times, and need keep it only once.
            rows.append(tuple(map(sys.intern, cells) if len(row) <= _WIDEST_LIST else cells))
            numbers.append(lines[read][0])
            read = reader.line_num
    except csv.Error as error:
        raise InputError(f"Line {lines[read][0]} cannot be split into cells: {error}.") from None
    return rows, numbers

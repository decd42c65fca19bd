"""Text between spaces, where a name of several words may be one cell or several."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import groupby

from engine.formats.reading import Report
from engine.formats.sheet import Sheet
from engine.formats.values.cell_value import is_error, is_value
from engine.formats.values.headers import named_ends, names_coordinates
from engine.formats.values.numbers import is_numeral

_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_NAME_WORDS = 8  # In a long row, only so many of the first words are looked at.

Rows = list[list[str]]


def words_of_line(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()


def groupings(lines: list[tuple[int, str]], report: Report) -> Iterator[Sheet]:
    """Each different way to group the words, the likeliest first."""
    numbers, words = [number for number, _ in lines], [words_of_line(line) for _, line in lines]
    is_name = cache(lambda word: not is_value(word) and not is_error(word))
    joined = [
        row if '"' in line else _names_joined(row, is_name)
        for row, (_, line) in zip(words, lines, strict=True)
    ]
    # Apart, two words may be the ends of an edge, or a name and a region.
    unquoted = sum('"' not in line for _, line in lines)
    has_more_words = 2 * sum(len(a) < len(b) for a, b in zip(joined, words, strict=True)) > unquoted
    ways = [(joined, ""), *[(words, "")] * has_more_words, _fitted_to_header(words, joined)]
    aligned = [_WIDE_GAP.split(line.strip()) for _, line in lines[:2000]]
    if (
        len(aligned) == len(lines)
        and all(len(row) > 1 for row in aligned[2:])
        and not any('"' in line for _, line in lines)
    ):
        has_clean_cells = not any(
            all(map(is_numeral, cell.split())) and " " in cell for row in aligned for cell in row
        )
        ways[:0] = [(aligned, "")] * (has_clean_cells and len(lines) > 2)
    seen: list[Rows] = []
    for rows, doubt in ways:
        if rows not in seen:
            seen.append(rows)
            own = Report()
            own.absorb(report)
            if doubt:
                own.doubt(doubt)
            yield Sheet(rows, numbers, separator=" ", report=own)


def _names_joined(words: list[str], is_name: Callable[[str], bool]) -> list[str]:
    """Words that run together in a row of numbers are one name, such as New York."""
    head = words if len(words) <= 2 * _NAME_WORDS else words[:_NAME_WORDS]
    if all(map(is_name, head)):
        return words
    cells: list[str] = []
    for are_names, run in groupby(head, is_name):
        group = list(run)
        cells += [" ".join(group)] if are_names else group
    return cells + words[len(head) :]


def _fitted_to_header(words: Rows, otherwise: Rows) -> tuple[Rows, str]:
    """Under "name x y", all that comes before the last two words is the name: Stop 1."""
    place = next((i for i, row in enumerate(words[:20]) if names_coordinates(row)), None)
    if place is None or named_ends(header := words[place]) or not names_coordinates(header[1:]):
        return otherwise, ""
    after = len(header) - 1
    body = [
        [" ".join(row[:-after]), *row[-after:]]
        if len(row) > len(header) and not is_numeral(row[0])
        else row
        for row in words[place + 1 :]
    ]
    numbered = [row[0] for row in body if " " in row[0] and is_numeral(row[0].split()[-1])]
    is_odd = 0 < 2 * len(numbered) <= len(body)
    return words[: place + 1] + body, f"{numbered[0]!r} is read as one name." if is_odd else ""

"""From delimited text to a sheet."""

import csv
import re
from collections.abc import Sequence

from engine.errors import InputError
from engine.formats.forms.records import named_form
from engine.formats.reading import Report
from engine.formats.sheet import Sheet, check_cells
from engine.formats.values.numbers import is_numeral, means_no_edge

_SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",", _SPACES)
_COMMENTS = ("#", "%", "//")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 60, 600


def read_text_table(text: str, report: Report, most_lines: int | None = None) -> Sheet:
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n", most_lines or -1)[:most_lines], 1)
        if line.strip() and not _is_rule(line)
    ]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1], re.I) if lines else None
    lines = lines[1:] if declared else lines
    data = [line for _, line in lines if not _is_comment(line)]
    separator = declared[1] if declared else _separator(data)
    if data:
        check_cells(
            len(data),
            max(line.count(separator) for line in data[:200]) // (1 + 30 * (separator == _SPACES)),
        )
    lines = _without_comments(lines, separator, report)
    try:
        rows, numbers = _split(lines, separator)
    except csv.Error as error:
        raise InputError(f"The table cannot be split into cells: {error}.") from None
    return Sheet(rows, numbers, separator=separator)


def _is_rule(line: str) -> bool:
    return not line.strip("|:+=- \t") and ("---" in line or "===" in line)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENTS) and not line.lstrip().upper().startswith("#N/A")


def _without_comments(
    lines: list[tuple[int, str]], separator: str, report: Report
) -> list[tuple[int, str]]:
    """A comment is kept if it is the header, or a row with a name such as #2."""
    first = next((i for i, (_, line) in enumerate(lines) if not _is_comment(line)), len(lines))
    if first == len(lines):
        return []
    header, kept = _fields(lines[first][1], separator), []
    if first:
        number, line = lines[first - 1]
        names = _fields(line.lstrip("#%/ "), separator)
        if len(names) == len(header) and named_form(names) and not named_form(header):
            kept.append((number, line.lstrip("#%/ ")))
    data = [
        _fields(line, separator) for _, line in lines[first : first + 50] if not _is_comment(line)
    ]
    for number, line in lines[first:]:
        if not _is_comment(line) or (fields := _fields(line, separator))[0] in header:
            kept.append((number, line))
        elif re.match(r"\s*#\w", line) and list(map(_is_value, fields)) == list(
            map(_is_value, data[-1])
        ):
            kept.append((number, line))
            if not any("comment" in doubt for doubt in report.doubts):
                report.doubt(
                    f"Line {number} is read as a row named {fields[0][:30]!r}, not as a comment."
                )
    if skipped := len(lines) - len(kept):
        report.note(f"Skipped {skipped:,} comment line{'s' * (skipped > 1)}.")
    return kept


def _separator(lines: Sequence[str]) -> str:
    """The one that gives the most numbers and the fewest other words."""
    step = max(len(lines) // _SAMPLE_LINES, 1)
    sample = [line[:_SAMPLE_CHARACTERS] for line in lines[::step]]

    def score(separator: str) -> int:
        total = 0
        for line in sample:
            fields = _fields(line, separator)
            cells = [cell for cell in fields if cell]
            values = sum(map(_is_value, cells))
            # A line that does not split says nothing for a separator, even if it is one number.
            unsplit = len(fields) < 2
            total += 2 * values - min(len(cells) - values, 2 * values + 1) - unsplit
        return total

    present = [s for s in _SEPARATORS if s == _SPACES or any(s in line for line in sample)]
    return max(present, key=score)


def _is_value(cell: str) -> bool:
    return is_numeral(cell) or means_no_edge(cell)


def _fields(line: str, separator: str) -> list[str]:
    try:
        return _split([(0, line)], separator)[0][0]
    except csv.Error:
        return [line]


def _split(lines: list[tuple[int, str]], separator: str) -> tuple[list[list[str]], list[int]]:
    if separator == _SPACES:
        return [_words(line) for _, line in lines], [number for number, _ in lines]
    # The space keeps the words of a quoted cell apart where it runs over a line's end.
    reader = csv.reader(
        (line + " " for _, line in lines), delimiter=separator, skipinitialspace=True
    )
    rows, numbers, read = [], [], 0
    for row in reader:
        rows.append([cell.strip() for cell in row])
        numbers.append(lines[read][0])
        read = reader.line_num
    return rows, numbers


def _words(line: str) -> list[str]:
    """Words that run together in a row of numbers are one name, such as New York."""
    if '"' in line:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    words = line.split()
    if not any(map(is_numeral, words)):
        return words
    ends = words if len(words) <= 16 else words[:8]
    merged: list[str] = []
    in_name = False
    for word in ends:
        is_name = not _is_value(word)
        if is_name and in_name:
            merged[-1] += " " + word
        else:
            merged.append(word)
        in_name = is_name
    return merged + words[len(ends) :]

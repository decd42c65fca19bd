"""A matrix as R prints it, with [1,] and [,1] where it has no names."""

import re

from engine.errors import InputError
from engine.formats.sheet import Sheet, check_cells

_ROW, _COLUMN = re.compile(r"\[\d+,\]"), re.compile(r"\[,\d+\]")
_SIGNATURE = re.compile(r"^(#+>?)? *(\[1,\] .*\n(#+>?)? *\[2,\] |\[,1\] +\[,2\])", re.M)
_WORD = re.compile(r'"[^"]*"|\S+')


def is_r_output(text: str) -> bool:
    return bool(_SIGNATURE.search(text[:20_000]))


def r_output_sheet(text: str) -> Sheet:
    """A wide matrix is printed in blocks of columns, which are put side by side again."""
    check_cells(1, text.count(" ") // 8)
    across: list[str] = []
    rows: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    width, skipped = 0, []
    for number, line in enumerate(text.split("\n"), 1):
        line = re.sub(r"^#+>? ?", "", line)
        words = [word.strip('"') for word in _WORD.findall(line)]
        if "max.print" in line:
            raise InputError(f"Line {number}: R left out some rows. Print the whole matrix.")
        if not words or line.startswith(">"):
            continue
        if _COLUMN.fullmatch(words[0]) or (line[0] == " " and not _ROW.fullmatch(words[0])):
            if words[0] in across:
                raise InputError(f"Line {number} starts a second matrix. Paste one at a time.")
            across, width = across + words, len(words)
        elif _ROW.fullmatch(words[0]) or 0 < width < len(words):
            cut = 1 if _ROW.fullmatch(words[0]) else len(words) - width
            label = " ".join(words[:cut])
            rows.setdefault(label, []).extend(words[cut:])
            lines.setdefault(label, number)
        else:
            skipped.append(number)
    named_rows = not all(map(_ROW.fullmatch, rows))
    table = [[label] * named_rows + cells for label, cells in rows.items()]
    numbers = list(lines.values())
    if numbers and not all(map(_COLUMN.fullmatch, across)):
        table, numbers = [[""] * named_rows + across, *table], [numbers[0] - 1, *numbers]
    sheet = Sheet(table, numbers)
    for number in skipped[:5]:
        tell = sheet.report.doubt if numbers and number >= numbers[0] else sheet.report.note
        tell(f"Skipped line {number}, which is not a row of the matrix.")
    return sheet

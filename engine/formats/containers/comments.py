"""Comment lines in a text table, and the lines that only look like them."""

import re
from collections.abc import Callable

from engine.formats.reading import Report
from engine.formats.values.cell_value import is_error, is_value
from engine.formats.values.headers import names_a_list

_MARKS = ("#", "%", "//")


def is_comment(line: str) -> bool:
    start = line.lstrip()
    return start.startswith(_MARKS) and (
        start.startswith("##") or not is_error(re.split(r"[\s,;|]", start[:30])[0])
    )


def without_comments(
    lines: list[tuple[int, str]], split: Callable[[str], list[str]], report: Report
) -> list[tuple[int, str]]:
    """A comment is kept if it is the header, or a row with a name such as #2."""
    first = next((i for i, (_, line) in enumerate(lines) if not is_comment(line)), len(lines))
    if first == len(lines):
        return []
    header, kept = split(lines[first][1]), []
    data = [split(line) for _, line in lines[first : first + 50] if not is_comment(line)]
    pattern = list(map(is_value, data[-1]))
    for place, entry in enumerate(lines):
        number, line = entry
        if not is_comment(line):
            kept.append(entry)
            continue
        fields, bare = split(line), line.lstrip("#%/ ")
        if (
            place == first - 1
            and len(names := split(bare)) == len(header)
            and names_a_list(names)
            and not names_a_list(header)
        ):
            kept.append((number, bare))
        elif place > first and fields[0] in header:
            kept.append((number, line))
        elif re.match(r"\s*#\w", line) and any(pattern) and list(map(is_value, fields)) == pattern:
            kept.append((number, line))
            if not report.doubts:
                report.doubt(
                    f"Line {number} is read as a row named {fields[0][:30]!r}, not as a comment."
                )
    if skipped := len(lines) - len(kept):
        report.note(f"Skipped {skipped:,} comment line{'s' * (skipped > 1)}.")
    return kept

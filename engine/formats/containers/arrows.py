"""Edges that are written out, as in A -> B: 51 or A - B 51."""

import re

from engine.formats.containers.comments import is_comment
from engine.formats.sheet import Sheet

_NAME = r"[^\s,;|:=][^\t,;|:=]{0,80}?"
_EDGE = re.compile(
    rf"\s*({_NAME})(?: *(<-+>|↔|-+>|→) *| (--?|–) )({_NAME})(?: *[:=,\t]\s*| +)"
    r"(-?\d[\d.,]*(?: ?[^\W\d]+)?)\s*"
)


def arrow_sheet(lines: list[tuple[int, str]]) -> Sheet | None:
    """None unless each line but a title is an edge, all with one sign, and the names recur."""
    rows: list[tuple[str, ...]] = []
    signs, numbers = set(), []
    for number, line in lines:
        if is_comment(line):
            continue
        numbers.append(number)
        if edge := _EDGE.fullmatch(line):
            rows.append((edge[1].strip(), edge[4].strip(), edge[5]))
            signs.add(edge[2] or edge[3])
        elif rows:
            return None
        else:
            rows.append((line.strip(),))
    tails, heads = ({row[end] for row in rows if row[1:]} for end in (0, 1))
    if len(signs) != 1 or 2 * len(tails & heads) < max(len(tails), len(heads)):
        return None
    is_directed = bool(re.fullmatch("-+>|→", signs.pop()))
    return Sheet(rows, numbers, is_directed=is_directed)

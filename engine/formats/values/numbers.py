"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

from engine.formats.reading import Decimal, Report

_GAP = "[ '’\xa0\u202f\u2009]"
_NUMERAL = re.compile(
    rf"[+-]?(?:(?:\d+|\d{{1,3}}(?:{_GAP}\d{{3}})+)(?:[.,]\d*)?|[.,]\d+"
    r"|\d{1,3}(?:,\d{2,3})+(?:\.\d*)?|\d{1,3}(?:\.\d{3})+(?:,\d*)?)(?:[eE][+-]?\d+)?",
    re.ASCII,
)
_GROUPED = {
    Decimal.POINT: re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    Decimal.COMMA: re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LEADING = re.compile(r"[$€£]?\s?(\d[\d.,]*)\s?(?:km|mi|m|h|s|min\w*|°|[$€£]|$)(?!\w{2})")  # 1,5 km
_NO_EDGE = {
    "inf",
    "+inf",
    "infinity",
    "∞",
    "#n/a",
    "-",
    "--",
    "–",
    "—",
    "n/a",
    "na",
    "nan",
    "null",
    "none",
}


def is_numeral(text: str) -> bool:
    """Whether it is a number under either decimal mark."""
    return len(text) < 400 and bool(_NUMERAL.fullmatch(text.replace("−", "-")))


def means_no_edge(text: str) -> bool:
    return text.lower() in _NO_EDGE


def to_number(text: str, decimal: Decimal = Decimal.POINT) -> float:
    """Infinite for a word that means no edge, and NaN for any other."""
    if not is_numeral(text):
        return math.inf if means_no_edge(text) else math.nan
    mark, grouping = ".," if decimal == Decimal.POINT else ",."
    text = re.sub(_GAP, "", text).replace("−", "-")
    if grouping in text and not _GROUPED[decimal].fullmatch(text):
        return math.nan
    return (
        math.nan if text.count(mark) > 1 else float(text.replace(grouping, "").replace(mark, "."))
    )


def decimal_mark(cells: Iterable[str], semicolons: bool, report: Report) -> Decimal:
    """The mark that the numbers themselves show. Only those like 1,234 could be either."""
    votes = dict.fromkeys(Decimal, 0)
    unclear, whole, padded = "", False, False
    for cell in cells:
        if not is_numeral(cell):
            if not (start := _LEADING.match(cell)):
                continue
            cell = start[1]
        last = max(cell.rfind("."), cell.rfind(","))
        if last < 0:
            whole |= len(cell) > 1
        elif _EITHER.fullmatch(cell):
            unclear, padded = unclear or cell, padded or cell.endswith("0")
        else:
            is_point = (cell[last] == ".") == (cell.count(cell[last]) == 1)
            votes[Decimal.POINT if is_point else Decimal.COMMA] += 1
        if max(votes.values()) > 50:
            break
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    # Beside whole numbers below 1000, a lone mark is as likely to group thousands.
    if "," in unclear:
        decimal = Decimal.COMMA if semicolons or not whole else Decimal.POINT
    else:  # Whoever writes 900 bare would not pad 1.2 to 1.200.
        decimal = Decimal.COMMA if semicolons and whole and padded else Decimal.POINT
    if "," in unclear or (unclear and semicolons and whole):
        report.doubt(f"{unclear} is read as {to_number(unclear, decimal):g}.", "decimal")
    return decimal

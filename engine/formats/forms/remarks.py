"""Rows around a table that are plainly no part of it."""

import re

from engine.formats.cells import Cells

_CLOSINGS = ("total", "totals", "sum", "grand total", "summe", "totale", "average", "mean")
_ENDS = ("eof", "end", ";")
_PAGE = re.compile(r"(page|seite|página) \d+( ?(of|von|de|sur|/) ?\d+)?")
_UNIT = re.compile(r"[(\[].*[)\]]|°\s?[NE]?|deg\w*|k?m|mi|miles|min\w*|s|h|wgs ?84", re.I)


def is_closing_remark(cells: Cells, row: int) -> bool:
    """A row of totals, a page number, or a mark of the end."""
    first, *rest = (text.lower().strip(" :") for text in cells.texts(row))
    is_page = bool(_PAGE.fullmatch(" ".join([first, *rest[:5]])))
    return row > 1 and (is_page or first in _CLOSINGS or (first in _ENDS and not rest))


def is_units_row(cells: Cells, row: int) -> bool | None:
    """None if it is not. False if it may as well be a record without its numbers."""
    if cells.is_number[row].any():
        return None
    if all(map(_UNIT.fullmatch, cells.texts(row))):
        return True
    is_nameless = (
        not (cells.filled[row] & cells.is_text[row + 1]).any() and cells.is_text[row + 1].any()
    )
    return False if is_nameless else None

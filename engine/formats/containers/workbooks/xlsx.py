"""A survey of an xlsx sheet's XML (ECMA-376, part 1, §18.3)."""

from functools import lru_cache

from engine.errors import InputError
from engine.formats.containers.markup import local, parse_xml, scan_xml
from engine.formats.containers.workbooks.tab import Extent, Faults


def sheet_links(book: bytes) -> dict[str, str]:
    return {sheet.get("name", ""): sheet.get("id", "") for sheet in parse_xml(book).iter("sheet")}


def survey(xml: bytes, hidden_rows: list[range]) -> Faults:
    """The errors, and the formulas that were never calculated. Refuses a sheet too large.

    Fills in `hidden_rows`.
    """
    cells = _Survey()
    scan_xml(xml, cells.start, cells.end, cells.text.append)
    hidden_rows[:] = cells.hidden_rows
    return cells.faults


class _Survey:
    def __init__(self) -> None:
        self.faults: Faults = {}
        self.hidden_rows: list[range] = []
        self.text: list[str] = []
        self._extent = Extent()
        self._row = self._column = -1
        self._type = ""
        self._formula: str | None = None
        self._value: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        tag = local(tag) if ":" in tag else tag
        # A cell or a row without an address follows the one before it.
        if tag == "c":
            self._type, self._formula, self._value = attributes.get("t", ""), None, None
            self._column += 1
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = _row(address[len(letters) :]), _column(letters)
        elif tag == "row":
            self._row = _row(attributes["r"]) if "r" in attributes else self._row + 1
            self._column = -1
            if attributes.get("hidden") in ("1", "true"):
                self.hidden_rows.append(range(self._row, self._row + 1))

    def end(self, tag: str) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag == "v":
            self._value = "".join(self.text)
        elif tag == "is":
            self._value = "text"
        elif tag == "f":
            self._formula = "".join(self.text)
        elif tag == "c" and (self._value is not None or self._formula is not None):
            self._extent.include(self._row, self._column)
            calculated = self._value or (self._value == "" and self._type == "str")
            if self._type == "e" and self._value:
                self.faults[self._row, self._column] = self._value
            elif self._formula is not None and not calculated:
                # The cells that share a formula do not repeat its text.
                self.faults[self._row, self._column] = f"={self._formula or '…'}"


@lru_cache(maxsize=16)
def _row(digits: str) -> int:
    if not digits.isdecimal() or len(digits) > 12:
        raise InputError(f"The sheet is damaged: {digits[:20]!r} is not a row.")
    return max(int(digits) - 1, 0)


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha()) or len(letters) > 8:
        raise InputError(f"The sheet is damaged: {letters[:20]!r} is not a column.")
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters.upper()[::-1])) - 1

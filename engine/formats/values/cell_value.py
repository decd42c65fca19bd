"""The one place that says what a cell's text is worth."""

import math
import re
from typing import NamedTuple

from engine.formats.reading import Decimal
from engine.formats.values.angles import is_marked_angle, to_angle
from engine.formats.values.numbers import is_numeral, means_no_edge, to_number
from engine.formats.values.quantities import is_short_clock, to_measure, to_minutes

# Units other than those of distances and prices. A bare number has none.
MINUTES, CLOCK, DEGREES = "minutes", "h:mm", "degrees"

_ERROR = re.compile(r"#[A-ZÄÖÜ¡/0!?_ .]{3,16}[!?]|#(N/A|NV|N/D)|#{4,}|Err:\d+")
_LONGEST = 60


class CellValue(NamedTuple):
    number: float  # NaN for a word, and infinite for no edge
    unit: str = ""


def value_of(text: str, decimal: Decimal) -> CellValue:
    if is_numeral(text) or means_no_edge(text):
        return CellValue(to_number(text, decimal))
    if len(text) > _LONGEST or not any(map(str.isdigit, text)):
        return CellValue(math.nan)
    if is_marked_angle(text) and (angle := to_angle(text)):
        return CellValue(angle.degrees, DEGREES)
    number, unit = to_measure(text, decimal)
    if math.isnan(number):
        number, unit = to_minutes(text, decimal), CLOCK if is_short_clock(text) else MINUTES
    return CellValue(number, "" if math.isnan(number) else unit)


def is_value(text: str) -> bool:
    """Under either decimal mark."""
    return any(not math.isnan(value_of(text, decimal).number) for decimal in Decimal)


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


def complaint(text: str) -> str:
    """Why a cell that should hold a number does not."""
    if is_error(text):
        return "is a spreadsheet's error, not a number"
    if text.startswith("="):
        return "is a formula without a stored value. Open the file in a spreadsheet, and save it"
    return "is not a number"

"""Cells as costs: in one unit, and with a doubt about any that may not be what they seem."""

import numpy as np

from engine.arrays import Bools, Floats
from engine.formats.cells import Cells
from engine.formats.reading import Report
from engine.formats.values.cell_value import CLOCK, DEGREES, MINUTES, is_error
from engine.formats.values.quantities import KM_IN


def costs_in(cells: Cells, wanted: Bools, report: Report) -> Floats:
    """The numbers of the cells. A blank is NaN, and a word among the `wanted` is refused."""
    for row, column in np.argwhere(wanted & cells.is_text)[:1].tolist():
        raise cells.fault(row, column)
    for row, column in np.argwhere(wanted & np.isinf(cells.numbers))[:100_000].tolist():
        if is_error(text := cells.text(row, column)):
            report.doubt(
                f"{cells.where(row, column)}: {text}, a spreadsheet's error, is read as no edge."
            )
            break
    measured = wanted & cells.is_number & ((cells.units > 0) | (cells.numbers != 0))
    tally = np.bincount(cells.units[measured], minlength=len(cells.unit_names))
    units = {cells.unit_names[code]: int(code) for code in np.argsort(-tally) if tally[code]}
    if units.keys() <= {""}:
        return cells.numbers
    if units.keys() <= {MINUTES, CLOCK, "m"} and units.keys() != {"m"}:
        report.note("Durations are read in minutes.")
        if CLOCK in units:
            is_short = cells.units == units[CLOCK]
            if _lack_their_hours(cells, measured & is_short, measured & ~is_short):
                report.doubt("Beside h:mm:ss, times such as 51:00 are read as minutes and seconds.")
                return np.where(is_short, cells.numbers / 60, cells.numbers)
            report.doubt("Times such as 1:30 are read as hours and minutes.")
    elif units.keys() <= KM_IN.keys() and len(units) > 1:
        report.note("Distances are converted to km.")
        factors = np.array([KM_IN.get(unit, 1.0) for unit in cells.unit_names])
        return np.asarray(cells.numbers * factors[cells.units])
    elif len(units) > 1 or DEGREES in units:
        odd = "" if "" in [*units][1:] else [*units][-1]
        row, column = np.argwhere(measured & (cells.units == units[odd]))[0].tolist()
        raise cells.fault(
            row,
            column,
            "is not in the unit of the other costs" if len(units) > 1 else "is not a cost",
        )
    return cells.numbers


def _lack_their_hours(cells: Cells, short: Bools, others: Bools) -> bool:
    """A stopwatch writes 51:00 under an hour, and 1:16:00 over it."""
    return bool(
        others.any()
        and cells.text(*np.argwhere(others)[0].tolist()).count(":") == 2
        and (cells.numbers[short] < 60 * 60).all()
        and (cells.numbers[others] >= 60).all()
    )

"""Cells as costs: in one unit, and with a doubt about any that may not be what they seem."""

import numpy as np

from engine.arrays import Bools, Floats
from engine.formats.cells import Cells
from engine.formats.reading import Report
from engine.formats.values.cell_value import CLOCK, DEGREES, MINUTES, is_error

_KM_IN = {"km": 1.0, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}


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
            report.doubt("Times such as 1:30 are read as hours and minutes.")
    elif units.keys() <= _KM_IN.keys() and len(units) > 1:
        report.note("Distances are converted to km.")
        factors = np.array([_KM_IN.get(unit, 1.0) for unit in cells.unit_names])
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

"""The sheet that every map format comes down to."""

from collections import Counter
from collections.abc import Sequence

from engine.formats.reading import Form
from engine.formats.sheet import Cell, Sheet

Place = tuple[str, Cell, Cell]  # name, latitude, longitude


def places_sheet(places: Sequence[Place], left_out: Sequence[str] = ()) -> Sheet:
    """`left_out` has the kind of each feature that is not a point."""
    rows: list[Sequence[Cell]] = [["name", "latitude", "longitude"]]
    rows += [[name or str(number), *position] for number, (name, *position) in enumerate(places, 1)]
    sheet = Sheet(rows, range(len(rows)), "Point", form=Form.LATLON)
    if left_out:
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in Counter(left_out).items())
        sheet.report.doubt(f"Only points are read. Left out: {kinds}.")
    return sheet


def corners_sheet(corners: Sequence[Place]) -> Sheet:
    """For a map with lines or polygons only. A ring repeats its first corner."""
    sheet = places_sheet(list(dict.fromkeys(corners)))
    sheet.report.doubt("There are no points, so the corners of the lines and polygons are read.")
    return sheet


def degrees(text: str) -> Cell:
    """These formats fix the decimal mark, so 8.250 is not left open to another reading."""
    try:
        return float(text) if text.strip(" +-.0123456789eE") == "" else text
    except ValueError:
        return text

"""Lists of points: planar, or latitude and longitude."""

import numpy as np

from engine.errors import InputError
from engine.formats.forms.records import Records, find_column, find_pair
from engine.formats.reading import Form, Report
from engine.problem.limits import check_size
from engine.problem.metrics import EUCLIDEAN, GREAT_CIRCLE
from engine.problem.problem import Problem


def read_points(records: Records, form: Form | None, name: str, report: Report) -> Problem:
    """`form` is None unless the user or the header has said which it is."""
    body = records.body
    check_size(len(body))
    if records.declared_count not in (None, len(body)):
        raise InputError(
            f"The first line promises {records.declared_count} points, but {len(body)} follow."
        )
    records.reject_strays()
    geographic = form in (Form.LATLON, Form.LONLAT)
    columns = _named_columns(records, geographic) or _placed_columns(records, form, report)
    records.require_numbers(columns)
    points = body.numbers[:, columns]
    places = " and ".join(str(body.first_column + column + 1) for column in columns)
    if geographic:
        for row, axis in np.argwhere(np.abs(points) > (90, 360))[:1].tolist():
            raise body.fault(
                row, columns[axis], f"is not a {('latitude', 'longitude')[axis]} in degrees"
            )
        report.note(f"Columns {places} are latitude and longitude; costs are great-circle km.")
    else:
        report.note(f"Columns {places} are coordinates; costs are unrounded Euclidean distances.")
        degrees = (np.abs(points[:, :2]) <= 180).all() and np.abs(points).max() > 1
        # Names, or a small patch far from the origin, are what places look like.
        local = np.ptp(points, axis=0).max() < np.abs(points).max() / 3
        if (
            form is None
            and (records.textual or local)
            and degrees
            and (np.round(points, 1) != points).any()
        ):
            report.doubt("The coordinates could be degrees, but are read as planar.", "form")
    metric = GREAT_CIRCLE if geographic else EUCLIDEAN
    return Problem.from_points(points, metric=metric, name=name, labels=_labels(records, columns))


def has_ids(records: Records) -> bool:
    """Whether the first numeric column holds distinct whole numbers."""
    column = records.numeric[0]
    return records.is_whole(column) and len(set(records.body.numbers[:, column])) == len(
        records.body
    )


def _named_columns(records: Records, geographic: bool) -> list[int] | None:
    header = records.header
    if geographic:
        pair = find_pair(header, "latitude", "longitude") or find_pair(header, "y", "x")
        return list(pair) if pair else None
    pair = find_pair(header, "x", "y") or find_pair(header, "longitude", "latitude")
    height = find_column(header, "z")
    return [*pair, *([] if height is None else [height])] if pair else None


def _placed_columns(records: Records, form: Form | None, report: Report) -> list[int]:
    columns = records.numeric
    if len(columns) < 2:
        raise InputError("A list of points needs two columns of numbers, and this has fewer.")
    if len(columns) > 2 and has_ids(records):
        ids, columns = records.body.numbers[:, columns[0]], columns[1:]
        if (np.diff(np.sort(ids)) != 1).any() and not records.header:
            report.doubt("The first column of numbers is read as ids, not as a coordinate.")
    elif len(columns) == 3 and form not in (Form.LATLON, Form.LONLAT):
        report.doubt("Three columns of numbers are read as x, y and z.", "form")
        return columns
    if len(columns) > 2:
        report.doubt(
            "Only the first two columns of coordinates are used; a header of x and y picks others."
        )
    return columns[1::-1] if form == Form.LONLAT else columns[:2]


def _labels(records: Records, coordinates: list[int]) -> list[str]:
    ids = records.numeric[:1] if records.numeric and has_ids(records) else []
    named = find_column(records.header, "name")
    for column in [*([] if named is None else [named]), *records.textual, *ids]:
        if column not in coordinates:
            return [label or str(i) for i, label in enumerate(records.body.column(column), 1)]
    return []

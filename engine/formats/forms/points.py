"""Lists of points: planar, or latitude and longitude."""

from collections.abc import Iterator
from functools import partial

from engine.errors import InputError
from engine.formats.forms.coordinates import Coordinates, evident_coordinates, stated_coordinates
from engine.formats.forms.proposal import Evidence, Proposal
from engine.formats.forms.records import Records
from engine.formats.reading import Reading, Report, Use
from engine.formats.values.headers import columns_for
from engine.problem.limits import check_size
from engine.problem.metrics import EUCLIDEAN, GREAT_CIRCLE
from engine.problem.problem import Problem


def point_proposals(
    records: Records, reading: Reading, name: str, *, is_wanted: bool
) -> Iterator[Proposal]:
    chosen, ignored = records.chosen(reading)
    free = [c for c in records.used if c not in ignored and c != chosen.get(Use.NAME)]
    found = stated_coordinates(records, chosen, free, reading.form) or evident_coordinates(
        records, free, reading.form, is_wanted
    )
    if found is None:
        return
    taken = {column for _, column in found.uses}
    others = [column for column in free if column not in taken]
    label = chosen.get(Use.NAME, _label_column(records, others))
    is_named = found.evidence in (Evidence.HEADERS, Evidence.CERTAIN)
    harmless = [c for c in others if is_named or _is_harmless(records, c)]
    uses = [*((Use.IGNORE, c) for c in (*harmless, *ignored)), *found.uses]
    ledger = records.ledger_for(
        uses + ([] if label is None else [(Use.NAME, label)]), {len(records.body)}
    )
    build = partial(_build, records, found, label, name)
    yield Proposal(
        "a list of points", Evidence.CERTAIN if is_wanted else found.evidence, ledger, build
    )


def _is_harmless(records: Records, column: int) -> bool:
    """In a list whose header settles nothing: ids, or words that hide no number."""
    if column in records.numeric:
        return column == records.numeric[0] and records.has_ids(column)
    return not any(
        character.isdigit() for text in records.body.column(column) for character in text
    )


def _label_column(records: Records, others: list[int]) -> int | None:
    named = [column for column in columns_for(records.header, Use.NAME) if column in others]
    words = [column for column in others if column in records.textual]
    ids = [column for column in others if column in records.numeric[:1] and records.has_ids(column)]
    return next(iter(named + words + ids), None)


def _build(
    records: Records, found: Coordinates, label: int | None, name: str, report: Report
) -> Problem:
    body, cells = records.body, records.ledger.cells
    check_size(len(body))
    if len(records.counts) == 1 == cells.filled[records.counts[0]].sum():
        stated = cells.texts(records.counts[0])[0]
        if stated != str(len(body)):
            raise InputError(f"The first line promises {stated} points, but {len(body)} follow.")
    records.reject_strays()
    points = found.read(report)
    is_geographic = found.uses[0][0] is Use.LAT
    places = " and ".join(str(body.left + column + 1) for _, column in found.uses)
    meaning = (
        "latitude and longitude; costs are great-circle km"
        if is_geographic
        else "coordinates; costs are unrounded Euclidean distances"
    )
    report.note(
        f"Columns {places} are {meaning}." if found.uses[1:] else f"Column {places} has {meaning}."
    )
    if found.doubt:
        report.doubt(found.doubt, found.remedy)
    labels = (
        [] if label is None else [text or str(i) for i, text in enumerate(body.column(label), 1)]
    )
    return Problem.from_points(
        points, metric=GREAT_CIRCLE if is_geographic else EUCLIDEAN, name=name, labels=labels
    )

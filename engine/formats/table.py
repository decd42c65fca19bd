"""Decides whether a sheet is a matrix, a list of points or a list of edges."""

import math
from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.formats.cells import Cells
from engine.formats.forms.edges import looks_like_edges, point_names, read_edge_list
from engine.formats.forms.matrix import find_matrix, not_a_matrix, read_matrix
from engine.formats.forms.matrix_frame import Frame
from engine.formats.forms.points import has_ids, read_points
from engine.formats.forms.records import Records, named_form
from engine.formats.reading import Form, Labels, Reading, Report
from engine.formats.sheet import Sheet
from engine.problem.limits import MAX_POINTS, check_size
from engine.problem.problem import Problem

_TOTALS = ("total", "totals", "sum", "grand total", "summe", "totale")
_EDGE_FORMS = (Form.EDGES, Form.ARCS)
# More rows than a matrix or a list of points may have, with room for titles.
LONG_TABLE = MAX_POINTS + 50


def read_table(sheet: Sheet, reading: Reading, name: str, report: Report) -> Problem:
    cells = _without_total(Cells.read(_unwrapped(sheet), reading.decimal, report), report)
    form = reading.form or (Form.MATRIX if reading.labels else None)
    frame = find_matrix(cells, reading.labels, report) if form in (None, Form.MATRIX) else None
    if frame is None and form in (None, Form.MATRIX) and (named := _named_columns(cells)):
        report.note("Only the columns that are named like a row are read.")
        cells = Cells.read(named, reading.decimal, Report())
        form, frame = Form.MATRIX, find_matrix(cells, Labels.BOTH, report)
    if form is None and not (frame and _is_surely_matrix(frame)):
        records = Records.read(cells, Report())  # Its notes count only if it is a list.
        if _is_list(records, frame):
            form = named_form(records.header)
            return _read_list(Records.read(cells, report), form, reading, name, report)
    if form not in (None, Form.MATRIX):
        return _read_list(Records.read(cells, report), form, reading, name, report)
    if frame is None:
        raise not_a_matrix(cells)
    return read_matrix(cells, frame, reading, name, report)


def refuse_long_table(head: Sheet, rows: int, reading: Reading) -> None:
    """Only a list of edges may be this long. Judge by its first rows, before reading the rest."""
    if len(head.rows) < LONG_TABLE:
        return
    if max(map(len, head.rows)) > 100:
        check_size(rows)
    records = Records.read(Cells.read(head, reading.decimal, Report()), Report())
    if (reading.form or named_form(records.header)) in _EDGE_FORMS or looks_like_edges(records):
        point_names(records)
    elif len(records.body) > MAX_POINTS:
        raise InputError(f"About {rows:,} points is over the limit of {MAX_POINTS:,} points.")


def _is_surely_matrix(frame: Frame) -> bool:
    """A few points can look like a small matrix, but not under labels that agree."""
    has_header = named_form(frame.across) is not None or any(frame.skipped)
    widest_list = 12 if has_header else 4  # columns; only a header makes sense of many
    return frame.labels_agree or (frame.size > widest_list and frame.has_diagonal)


def _is_list(records: Records, frame: Frame | None) -> bool:
    body, count = records.body, len(records.numeric)
    if named_form(records.header) and not (
        frame and frame.has_diagonal and frame.across == records.header
    ):
        return True
    ragged = len(set(body.filled.sum(axis=1).tolist())) > 2 or (
        len(body) == 2 and not body.filled.all()
    )
    if frame and (frame.has_diagonal or ragged or frame.size > len(frame.body)):
        return False
    if looks_like_edges(records):
        return True
    if not 2 <= count <= 4:
        return False
    top = body.numbers[:count, records.numeric]
    # A small matrix with a row too many or too few must not pass for points.
    if count > 2 and len(top) > 2 and not top.diagonal().any():
        return False
    return count == 2 or has_ids(records) or (count == 3 and frame is None)


def _read_list(
    records: Records, form: Form | None, reading: Reading, name: str, report: Report
) -> Problem:
    if form in _EDGE_FORMS or (form is None and looks_like_edges(records)):
        return read_edge_list(records, reading, name, report)
    return read_points(records, form, name, report)


def _without_total(cells: Cells, report: Report) -> Cells:
    last = len(cells) - 1
    if last > 1 and cells.texts(last)[0].lower().strip(" :") in _TOTALS:
        report.note(f"Skipped {cells.quote(last)}.")
        return cells.part(bottom=last)
    return cells


def _named_columns(cells: Cells) -> Sheet | None:
    """A labelled matrix that has other columns among its own."""
    if not 3 < len(cells) <= cells.filled.shape[1]:
        return None
    header = [cells.text(0, column) for column in range(cells.filled.shape[1])]
    for column in np.flatnonzero(cells.is_text[1:].all(axis=0)).tolist():
        labels = cells.column(column)[1:]
        if len(set(labels) & set(header)) == len(labels):
            kept = [column, *map(header.index, labels)]
            if len(set(kept)) == len(kept) and kept != list(range(len(header))):
                rows = [[cells.text(row, c) for c in kept] for row in range(len(cells))]
                return Sheet(rows, cells.lines, cells.unit)
    return None


def _unwrapped(sheet: Sheet) -> Sheet:
    """After a first line n, n² values are a matrix however the lines wrap."""
    rows = sheet.rows
    if len(rows) < 2 or len(rows[0]) != 1 or not str(rows[0][0]).isdecimal():
        return sheet
    total = sum(map(len, rows[1:]))
    n = math.isqrt(total)
    if str(n) != rows[0][0] or n * n != total or len(rows) == n + 1:
        return sheet
    values = [cell for row in rows[1:] for cell in row]
    lines = np.repeat(sheet.lines[1:], [len(row) for row in rows[1:]])[::n].tolist()
    return replace(
        sheet, rows=[values[start : start + n] for start in range(0, total, n)], lines=lines
    )

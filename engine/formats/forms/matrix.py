"""Matrices: full or one triangle, with or without labels."""

from collections import Counter

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats.cells import Cells
from engine.formats.forms.conventions import problem_from_matrix
from engine.formats.forms.matrix_frame import Frame, Shape, frames
from engine.formats.reading import Labels, Reading, Report
from engine.formats.values.numbers import is_numeral
from engine.problem.limits import check_size
from engine.problem.problem import Problem

_LABELS = {
    Labels.NONE: "no labels",
    Labels.ACROSS: "labels across",
    Labels.DOWN: "labels down",
    Labels.BOTH: "labels across and down",
}


def find_matrix(cells: Cells, wanted: Labels | None, report: Report) -> Frame | None:
    """The likeliest frame, if any fits."""
    if len(cells) > cells.filled.shape[1] + 20:
        return None
    found = [f for f in frames(cells, wanted) if wanted or f.has_diagonal or not _has_odd_labels(f)]
    if not found:
        return None
    best = min(found, key=_unlikeliness)
    rival = next((f for f in found if f.skipped == best.skipped and f.labels == Labels.BOTH), None)
    if (
        best.labels != Labels.NONE
        or rival is None
        or not rival.has_diagonal
        or rival.across != rival.down
    ):
        return best
    labelled, sure = _first_row_is_labels(best, rival)
    if not sure:
        report.doubt(
            f"The first row and column are read as {'labels' if labelled else 'costs'}.", "labels"
        )
    return rival if labelled else best


def _unlikeliness(frame: Frame) -> tuple[int, ...]:
    one_short = frame.size > len(frame.body)
    return (
        not (frame.has_diagonal or one_short),
        bool(frame.body.is_text.any()),
        _has_odd_labels(frame) and not np.isfinite(frame.body.numbers.diagonal()).all(),
        len(frame.skipped),
        one_short,
        not (frame.size > 4 and _counts_up(frame.across)),
    )


def _has_odd_labels(frame: Frame) -> bool:
    """Numbers on one side only that do not count up could as well be costs."""
    sides = [side for side in (frame.across, frame.down) if side and all(map(is_numeral, side))]
    return not frame.labels_agree and not all(map(_counts_up, sides))


def _counts_up(labels: list[str]) -> bool:
    return bool(labels) and any(
        labels == [str(i + first) for i in range(len(labels))] for first in (0, 1)
    )


def _first_row_is_labels(plain: Frame, labelled: Frame) -> tuple[bool, bool]:
    """For numbers that are the same across and down: the answer, and whether it is beyond doubt."""
    numbers = plain.body.numbers
    corner, diagonal = numbers[0, 0], numbers.diagonal()[1:]
    if not np.isfinite(corner) and not np.array_equal(
        diagonal, np.full_like(diagonal, corner), equal_nan=True
    ):
        return True, True
    if _counts_up(labelled.across):
        few = labelled.size <= 4
        if np.isnan(corner):
            return True, not few
        gaps = np.abs(numbers[0, 1:, None] - numbers[0, 1:])
        on_a_line = np.array_equal(gaps, numbers[1:, 1:])
        return not (few or on_a_line), labelled.size <= 2
    costs = numbers[1:, 1:][np.isfinite(numbers[1:, 1:])]
    far_too_large = labelled.size > 2 and numbers[0, 1:].min() > 20 * costs.max(initial=0) > 0
    return bool(far_too_large), not far_too_large


def read_matrix(cells: Cells, frame: Frame, reading: Reading, name: str, report: Report) -> Problem:
    check_size(frame.size)
    for row in frame.skipped:
        _note_skipped(cells, row, frame, report)
    costs, labels = _costs(frame), _labels(frame)
    report.note(f"Read as a {frame.size}×{frame.size} matrix with {_LABELS[frame.labels]}.")
    if frame.size > len(frame.body):
        report.note("The triangle has no diagonal, so there is one more point than rows.")
    elif not frame.has_diagonal and not frame.labels_agree:
        report.doubt("The diagonal holds ordinary numbers, which are ignored.", "form")
    if frame.across and len(frame.down) == frame.size and frame.across != frame.down:
        if frame.labels_agree and len(set(labels)) == len(labels):
            costs = costs[:, [frame.across.index(label) for label in labels]]
            report.note("The columns are put in the order of the rows.")
        else:
            report.doubt("The labels across differ from those down, which are used.", "labels")
    return problem_from_matrix(_mirrored(costs, reading, report), name, labels, reading, report)


def not_a_matrix(cells: Cells) -> InputError:
    """Names the first row that breaks the pattern."""
    values = ~np.isnan(cells.numbers)
    rows = np.flatnonzero(values.sum(axis=1) > 1).tolist()
    if not rows:
        for row, column in np.argwhere(cells.is_text[1:, 1:])[:1].tolist():
            return cells.fault(row + 1, column + 1)
        return InputError("No matrix, list of points or list of edges was found in it.")
    lengths = [cells.length(row) for row in rows]
    # Rows are of one length, or grow or shrink by one as a triangle's do.
    patterns = Counter(
        (slope, n - slope * i) for slope in (0, 1, -1) for i, n in enumerate(lengths)
    )
    slope, start = patterns.most_common(1)[0][0]
    for place, row in enumerate(rows):
        if lengths[place] != start + slope * place:
            return _wrong_length(cells, row, start + slope * place)
    widest = int(values[rows].sum(axis=1).max())
    return InputError(
        f"A matrix must be square, but this has {len(rows):,} rows of up to {widest:,} numbers."
    )


def _wrong_length(cells: Cells, row: int, expected: int) -> InputError:
    found, before = cells.length(row), cells.first_column
    where = f"{cells.unit} {cells.lines[row]}, column {before + min(found, expected) + 1}"
    ending = " ".join(cells.texts(row)[-3:])[-40:]
    return InputError(
        f"{where}: the row has {before + found} cells, not {before + expected}. It ends {ending!r}."
    )


def _note_skipped(cells: Cells, row: int, frame: Frame, report: Report) -> None:
    if cells.is_text[row].any():
        report.note(f"Skipped {cells.quote(row)}.")
    elif np.nanmax(cells.numbers[row]) != frame.size:
        stated = " ".join(cells.texts(row))
        raise InputError(
            f"{cells.unit} {cells.lines[row]} gives the size as {stated}, "
            f"but the matrix has {frame.size} points."
        )


def _costs(frame: Frame) -> Floats:
    body, count = frame.body, len(frame.body)
    rows, columns = np.nonzero(body.filled)
    to_rows, to_columns = {
        Shape.SQUARE: (rows, columns),
        Shape.LOWER: (rows + 1, columns),
        Shape.UPPER: (rows, columns + 1),
        Shape.STAIRS: (rows, columns + rows),
        Shape.BARE_STAIRS: (rows, columns + rows + 1),
        Shape.NO_DIAGONAL: (rows, columns + (columns >= rows)),
    }[frame.shape]
    values = body.numbers[rows, columns]
    for cell in np.flatnonzero(np.isnan(values) & (to_rows != to_columns))[:1]:
        raise body.fault(int(rows[cell]), int(columns[cell]))
    if frame.shape == Shape.SQUARE:
        is_lower = bool((columns <= rows).all())
        for row in range(count):
            # A blank diagonal at the end of a row may have lost its separator.
            needed = (
                row + bool(body.filled[0, 0])
                if is_lower
                else count - (row == count - 1 and not body.filled[0, 0])
            )
            if body.length(row) < needed:
                raise _wrong_length(body, row, needed)
    costs = np.full((frame.size, frame.size), np.nan)
    costs[to_rows, to_columns] = values
    return costs


def _labels(frame: Frame) -> list[str]:
    if len(frame.down) == frame.size or frame.across:
        return frame.down if len(frame.down) == frame.size else frame.across
    if not frame.down:
        return []
    return ["1", *frame.down] if frame.shape == Shape.LOWER else [*frame.down, str(frame.size)]


def _mirrored(costs: Floats, reading: Reading, report: Report) -> Floats:
    """Fills in the half that was left out, whether with blanks, dashes or zeros."""
    upper = np.triu(np.ones(costs.shape, bool), 1)
    given = np.isfinite(costs)
    if len(costs) < 2 or (
        reading.symmetrize is not None and not np.isnan(costs[upper | upper.T]).any()
    ):
        return costs
    for half in (upper, upper.T):
        zeros = len(costs) > 2 and (costs[half] == 0).all() and (costs.T[half] != 0).any()
        if zeros:
            report.doubt("One half of the matrix is all 0, so the other is mirrored.", "symmetrize")
        elif not given[half].any() and given.T[half].any():
            report.note("One triangle is given, and is mirrored.")
        else:
            continue
        return np.where(half, costs.T, costs)
    if np.isnan(costs[upper]).any() and (np.isnan(costs) | np.isnan(costs.T))[upper].all():
        report.note("No pair is given both ways, so each cost holds in both directions.")
        return np.where(np.isnan(costs), costs.T, costs)
    return costs

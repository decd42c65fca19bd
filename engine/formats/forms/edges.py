"""Lists of edges: from, to, cost."""

import numpy as np

from engine.errors import InputError
from engine.formats.forms.conventions import problem_from_matrix
from engine.formats.forms.records import Records, find_column, find_pair
from engine.formats.reading import Form, Reading, Report
from engine.problem.limits import check_size
from engine.problem.problem import Problem


def looks_like_edges(records: Records) -> bool:
    """Three columns, of which the first two draw on the same names."""
    columns = sorted(records.numeric + records.textual)
    if len(columns) != 3 or columns[2] not in records.numeric:
        return False
    if any(column in records.numeric and not records.is_whole(column) for column in columns[:2]):
        return False
    tails, heads = (records.body.column(column) for column in columns[:2])
    if len(records.textual) == 2:
        return True
    if len(set(tails)) == len(tails):  # Ids, unless the edges make one ring.
        return set(heads) == set(tails) and all(map(str.__ne__, tails, heads))
    names = {*tails, *heads}
    return bool(set(tails) & set(heads) or len(tails) > 1000) and len(names) <= len(tails) + 1


def point_names(records: Records) -> list[str]:
    """Numbers in ascending order, or names in order of appearance."""
    tail, head = _ends(records)
    ends = zip(records.body.column(tail), records.body.column(head), strict=True)
    names = list(dict.fromkeys(name for pair in ends for name in pair))
    check_size(len(names))
    return sorted(names, key=int) if all(n.isdecimal() and len(n) < 99 for n in names) else names


def read_edge_list(records: Records, reading: Reading, name: str, report: Report) -> Problem:
    body, (tail, head) = records.body, _ends(records)
    cost = _cost_column(records, reading.column, report)
    records.reject_strays()
    unusable = np.column_stack([~body.filled[:, [tail, head]], np.isnan(body.numbers[:, cost])])
    for row, place in np.argwhere(unusable)[:1].tolist():
        raise body.fault(row, (tail, head, cost)[place])
    names = point_names(records)
    number = {label: point for point, label in enumerate(names)}
    tails, heads = (np.array([number[end] for end in body.column(c)]) for c in (tail, head))
    values = body.numbers[:, cost]
    costs = np.full((len(names), len(names)), np.nan)
    cells, first_rows = np.unique(tails * len(names) + heads, return_index=True)
    costs.flat[cells] = values[first_rows]
    for row in np.flatnonzero(costs[tails, heads] != values)[:1].tolist():
        raise body.fault(row, cost, "differs from an earlier cost of the same edge")

    both_ways = ~np.isnan(costs) & ~np.isnan(costs.T)
    directed = reading.form == Form.ARCS or bool((costs != costs.T)[both_ways].any())
    if directed and reading.form is None and (np.isnan(costs) != np.isnan(costs.T)).any():
        report.doubt("Some pairs cost more one way, so every row is read as a one-way arc.", "form")
    if not directed or reading.form == Form.EDGES:
        costs = np.where(np.isnan(costs), costs.T, costs)
    if reading.form is None and not records.header and len(set(tails)) == len(tails):
        report.doubt("The rows are read as edges, though they could be id, x and y.", "form")
    rows = "one-way arcs" if directed else "edges"
    report.note(f"Read as {len(body):,} {rows}; a missing pair is forbidden.")
    return problem_from_matrix(
        np.where(np.isnan(costs), np.inf, costs), name, names, reading, report
    )


def _ends(records: Records) -> tuple[int, int]:
    used = sorted(records.numeric + records.textual)
    if len(used) < 3:
        raise InputError("A list of edges needs three columns: from, to and cost.")
    return find_pair(records.header, "from", "to") or (used[0], used[1])


def _cost_column(records: Records, wanted: str | None, report: Report) -> int:
    """The one asked for, else the first named like a cost, else the first after the ends."""
    ends, header = _ends(records), records.header
    others = sorted((c for c in records.numeric if c not in ends), key=lambda c: c < max(ends))
    columns = {(header and header[c]) or str(records.body.first_column + c + 1): c for c in others}
    report.columns = names = list(columns)
    if not columns:
        raise InputError("A list of edges needs a column of costs, and this has none.")
    if wanted is not None and wanted not in columns:
        raise InputError(f"There is no column of costs {wanted!r}. Choose from {', '.join(names)}.")
    name = wanted or names[find_column(names, "cost") or 0]
    if wanted is None and len(names) > 1:
        report.doubt(
            f"Of the columns {', '.join(names)}, the costs are taken from {name}.", "column"
        )
    return columns[name]

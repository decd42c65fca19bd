"""Tours and derangements: read from files or typed, and written for other programs."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from engine.formats.cells import as_text
from engine.formats.load import naming
from engine.formats.reading import Report
from engine.formats.saving import write_text
from engine.formats.source import decode, read_bytes, tidy_lines
from engine.formats.tsplib import is_tsplib, read_tsplib_tour
from engine.problem.problem import Problem, check_covers
from engine.problem.units import tidy
from engine.terms.permutations import arcs_of

Circuits = tuple[tuple[int, ...], ...]
_CSV_HEADER = ("order", "point", "name", "cost_to_next")


def load_circuits(path: Path, problem: Problem) -> Circuits:
    with naming(path):
        return parse_circuits(decode(read_bytes(path), None, Report()), problem)


def parse_circuits(text: str, problem: Problem) -> Circuits:
    """A TSPLIB tour, a saved CSV, cycles such as (1 3 7)(2 5 4), or a list of points or names."""
    text = tidy_lines(text).strip()
    if is_tsplib(text):
        groups = [list(map(str, read_tsplib_tour(text)))]
    elif text.startswith(",".join(_CSV_HEADER[:2])):
        groups = [[row[1] for row in list(csv.reader(io.StringIO(text)))[1:] if len(row) > 1]]
    elif re.fullmatch(r"(\([^()]*\)\s*)+", text):
        groups = [_words(group, problem) for group in re.findall(r"\(([^()]*)\)", text)]
    else:
        groups = [_words(text.strip("[]"), problem)]
    groups = [group[:-1] if len(group) > 1 and group[0] == group[-1] else group for group in groups]
    if len(groups) == 1 and len(groups[0]) == problem.n + 1 and groups[0][0] == str(problem.n):
        groups[0].pop(0)  # Concorde's solutions start with n.
    number = _numbering([word for group in groups for word in group], problem)
    circuits = tuple(tuple(number[word] for word in group) for group in groups if group)
    check_covers([point for circuit in circuits for point in circuit], problem.n)
    return circuits


def _words(text: str, problem: Problem) -> list[str]:
    parts = [part.strip() for part in re.split(r"[,;\n\t]|→|->", text)]
    return [w for part in parts for w in ([part] if part in problem.labels else part.split())]


def _numbering(words: list[str], problem: Problem) -> dict[str, int]:
    """Points by number from 1 if that fits, else by label, else by number from 0."""
    numeric = all(word.isdecimal() and len(word) < 20 for word in words)
    by_label = {label: point for point, label in enumerate(problem.labels, 1)}
    from_one = numeric and all(1 <= int(word) <= problem.n for word in words)
    if not from_one and set(words) <= set(by_label):
        return by_label
    if not numeric:
        stranger = next(word for word in words if word not in by_label)
        raise InputError(f"{stranger[:40]!r} is not the name of a point.")
    return {word: int(word) + (min(map(int, words)) == 0) for word in words}


def write_tour(path: Path, problem: Problem, tour: Sequence[int]) -> None:
    """As CSV with names if the path ends in .csv, and otherwise for TSPLIB."""
    if path.suffix.lower() == ".csv":
        write_text(path, _as_csv(problem, tour))
        return
    name, length = problem.name, tidy(problem.tour_value(tour))
    head = [
        f"NAME : {name}.tour",
        f"COMMENT : Length = {length}",
        "TYPE : TOUR",
        f"DIMENSION : {problem.n}",
    ]
    write_text(path, "\n".join([*head, "TOUR_SECTION", *map(str, tour), "-1", "EOF", ""]))


def _as_csv(problem: Problem, tour: Sequence[int]) -> str:
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(_CSV_HEADER)
    for order, (a, b) in enumerate(arcs_of(tour), 1):
        cost = tidy(problem.costs[a - 1, b - 1].item()) if a != b else 0
        writer.writerow([order, a, as_text(problem.labels[a - 1]), cost])
    return text.getvalue()

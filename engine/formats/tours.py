"""Tours and derangements: read from files or typed, and written for other programs."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from engine.formats.cells import as_text
from engine.formats.load import naming
from engine.formats.printed_tours import candidates, explains, linkern_tour, split_points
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
    """A TSPLIB tour, a saved CSV, cycles such as (1 3 7)(2 5 4), a list, or a solver's output."""
    text = tidy_lines(text).strip()
    if is_tsplib(text):
        groups = [list(map(str, read_tsplib_tour(text)))]
    elif text.startswith(",".join(_CSV_HEADER[:2])):
        groups = [[row[1] for row in list(csv.reader(io.StringIO(text)))[1:] if len(row) > 1]]
    elif re.fullmatch(r"(\([^()]*\)\s*)+", text) and not re.search(r"[\['\"]", text[:2]):
        groups = [split_points(group, problem) for group in re.findall(r"\(([^()]*)\)", text)]
    elif tour := linkern_tour(text, problem):
        groups = [tour]
    else:
        return _printed(text, problem)
    return _circuits(groups, problem)


def _printed(text: str, problem: Problem) -> Circuits:
    """The whole text as a tour, or else the one tour in it."""
    whole = split_points(text.strip("[]"), problem)
    try:
        return _circuits([whole], problem)
    except InputError as error:
        faults = [(1.5, error)]  # A lone number in a title is not a better try.
    tours: list[Circuits] = []
    for words, beside in candidates(text, problem):
        try:
            circuits = _circuits([words[:-1] if words[-1:] == ["-1"] else words], problem)
        except InputError as error:
            faults.append((len(words) if len(words) * 2 > problem.n else 0, error))
        else:
            if circuits not in tours and explains(beside, circuits[0], problem):
                tours.append(circuits)
    if len(tours) > 1:
        raise InputError(f"There are {len(tours)} different tours in it. Keep only one.")
    if not tours:
        raise max(faults, key=lambda fault: fault[0])[1]
    return tours[0]


def _circuits(groups: list[list[str]], problem: Problem) -> Circuits:
    groups = [group[:-1] if len(group) > 1 and group[0] == group[-1] else group for group in groups]
    if len(groups) == 1 and len(groups[0]) == problem.n + 1 and groups[0][0] == str(problem.n):
        groups = [groups[0][1:]]  # Concorde's solutions start with n.
    number = _numbering([word for group in groups for word in group], problem)
    circuits = tuple(tuple(number[word] for word in group) for group in groups if group)
    check_covers([point for circuit in circuits for point in circuit], problem.n)
    return circuits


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
    from_zero = min(map(int, words), default=1) == 0
    return {word: int(word) + from_zero for word in words}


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

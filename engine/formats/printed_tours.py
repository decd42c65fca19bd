"""Finds the tour in what a solver printed, among its titles, lengths and logs."""

import math
import re
from collections.abc import Iterator

from engine.errors import InputError
from engine.problem.problem import Problem

_ARROW = r"-+>|=>|→"
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?([eE][-+]?\d+)?")
_QUOTED = re.compile(r"""'([^'\n]*)'|"([^"\n]*)\"""")


def split_points(text: str, problem: Problem) -> list[str]:
    labels = set(problem.labels)
    # A name that holds a comma is matched first, so that it is not cut there.
    held = sorted(
        (name for name in labels if ("," in name or ";" in name) and name in text), key=len
    )
    names = "|".join(map(re.escape, reversed(held))) or "(?!)"
    cuts = rf'"?(?<!\w)({names})(?!\w)"?|[,;\n\t]|{_ARROW}'
    parts = [part.strip() for part in re.split(cuts, text) if part]
    return [word for part in parts for word in ([part] if part in labels else part.split())]


def linkern_tour(text: str, problem: Problem) -> list[str] | None:
    """linkern writes "n n", and then each edge as "from to cost"."""
    head, *edges = [line.split() for line in text.split("\n") if line.strip()] or [[]]
    if head != [str(len(edges))] * 2 or any(len(edge) != 3 for edge in edges):
        return None
    if len(edges) != problem.n:
        raise InputError(f"The tour has {len(edges):,} edges, for {problem.n:,} points.")
    for number, (edge, following) in enumerate(zip(edges, edges[1:] + edges[:1], strict=True), 1):
        if edge[1] != following[0]:
            raise InputError(f"Edge {number} ends at {edge[1]}, but the next starts elsewhere.")
    return [edge[0] for edge in edges]


def candidates(text: str, problem: Problem) -> Iterator[tuple[list[str], str]]:
    """The runs of words that may be a tour, each with any bare number that stands above it."""
    text = re.sub(r"(?:np|numpy)\.\w+\((\d+)\.?0?\)", r"\1", text)
    text = re.sub(r" (?:Load|Time)\([\d, ]*\)", "", text)  # OR-Tools' remarks on each stop
    for inner in re.findall(r"[\[({]([^\[\](){}]*)[\])}]", text):
        names = [single or double for single, double in _QUOTED.findall(inner)]
        yield names or [re.sub(r"(?<=\d)\.0*$", "", w) for w in split_points(inner, problem)], ""
    for block in _blocks(text, problem):
        yield [word for line in block for word in line], ""
        for skipped in (1, 2):  # a length, or a size and a length
            above = [word for line in block[:skipped] for word in line]
            if len(block) > len(above) == skipped and above[:-1] in ([], [str(problem.n)]):
                yield [word for line in block[skipped:] for word in line], block[skipped - 1][0]
        if len(block) == 2 and len(block[1]) == 1:
            yield block[0], block[1][0]


def explains(number: str, tour: tuple[int, ...], problem: Problem) -> bool:
    """Whether a number beside a tour can be its length, and is not a point too many."""
    if not _NUMBER.fullmatch(number):
        return not number
    length = problem.tour_value(tour)
    is_point = number.isdecimal() and float(number) <= problem.n + 1
    return not is_point or math.isclose(float(number), length, abs_tol=0.5)


def _blocks(text: str, problem: Problem) -> Iterator[list[list[str]]]:
    """Runs of lines that hold only numbers and names, perhaps after a caption."""
    labels = set(problem.labels)

    def points(line: str) -> list[str]:
        words = split_points(re.sub(r"(?<=\d)(-| - )(?=\d)", " ", line), problem)
        return words if all(w in labels or _NUMBER.fullmatch(w) for w in words) else []

    block: list[list[str]] = []
    for line in filter(str.strip, text.split("\n")):
        if words := points(line):
            block.append(words)
            continue
        yield block
        words = points(re.split("[:=](?!>)", line)[-1])
        block = [words] if len(words) > 1 else []
    yield block

"""From a file to a problem."""

import os
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.formats.conventions import problem_from_matrix
from engine.formats.tsplib import is_tsplib, read_tsplib
from engine.problem.problem import Problem


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a problem from a file."""
    path = Path(path)
    try:
        return parse(path.read_text(errors="replace"), name=path.stem)
    except OSError as error:
        raise InputError(f"{path.name}: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def parse(text: str, *, name: str = "untitled") -> Problem:
    """Read a problem from text."""
    if is_tsplib(text):
        return read_tsplib(text, name)
    rows = [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"]
    costs = np.full((len(rows), len(rows)), np.nan)
    for index, row in enumerate(rows):
        try:
            costs[index, : len(row)] = row
        except ValueError as error:
            raise InputError(f"Row {index + 1}: {error}.") from None
    return problem_from_matrix(np.where(np.isnan(costs), costs.T, costs), name)

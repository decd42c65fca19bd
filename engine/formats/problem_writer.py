"""Saving a problem as JSON, CSV or TSPLIB."""

import csv
import io
import json
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats import native
from engine.formats.cells import as_text
from engine.formats.load import parse
from engine.formats.saving import write_text
from engine.formats.tsplib_weights import exact_weights, rounded_weights
from engine.problem.metrics import EUCLIDEAN, GREAT_CIRCLE, METRICS, TSPLIB_METRICS, to_map
from engine.problem.problem import Problem


def write_problem(path: Path, problem: Problem) -> None:
    """The suffix picks the format. One that would change the problem is refused."""
    writer = {".csv": _as_csv, ".tsp": _as_tsplib, ".atsp": _as_tsplib}.get(path.suffix.lower())
    if writer is None:
        write_text(path, json.dumps(native.to_document(problem), ensure_ascii=False))
        return
    text = writer(problem)
    if not _reads_back(text, problem):
        raise InputError(
            f"A {path.suffix} file cannot hold these costs or fixed edges exactly. Save as .json."
        )
    write_text(path, text)


def _reads_back(text: str, problem: Problem) -> bool:
    try:
        again = parse(text)
    except InputError:
        return False
    return np.array_equal(again.costs, problem.costs) and again.fixed_edges == problem.fixed_edges


def _measured_by(problem: Problem) -> str | None:
    """The metric, unless a cost has been edited since."""
    if problem.metric is None or problem.coordinates is None:
        return None
    costs = METRICS[problem.metric](problem.coordinates)
    np.fill_diagonal(costs, np.inf)
    return problem.metric if np.array_equal(costs, problem.costs) else None


def _numerals(rows: list[list[float]]) -> list[list[str]]:
    return [[repr(value).removesuffix(".0") for value in row] for row in rows]


def _matrix(problem: Problem) -> list[list[str]]:
    return _numerals(np.where(np.eye(problem.n, dtype=bool), 0, problem.costs).tolist())


def _as_csv(problem: Problem) -> str:
    names, metric = [as_text(label) for label in problem.labels], _measured_by(problem)
    if metric in (EUCLIDEAN, GREAT_CIRCLE) and problem.coordinates is not None:
        rows = _numerals(problem.coordinates.tolist())
        header = [
            "name",
            *(["latitude", "longitude"] if metric == GREAT_CIRCLE else "xyz"[: len(rows[0])]),
        ]
    else:
        rows, header = _matrix(problem), ["from \\ to", *names]
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerows([header, *([name, *row] for name, row in zip(names, rows, strict=True))])
    return text.getvalue()


def _as_tsplib(problem: Problem) -> str:
    metric, points = _measured_by(problem), problem.coordinates
    head = {
        "NAME": problem.name,
        "TYPE": "TSP" if problem.symmetric else "ATSP",
        "COMMENT": "",
        "DIMENSION": str(problem.n),
    }
    data: list[str] = []
    if metric in TSPLIB_METRICS:
        head["EDGE_WEIGHT_TYPE"] = metric
    else:
        weights, head["COMMENT"] = (
            rounded_weights(problem.costs, metric) if metric else exact_weights(problem.costs)
        )
        head |= {"EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}
        data += ["EDGE_WEIGHT_SECTION", *(" ".join(map(str, row)) for row in weights.tolist())]
    if points is not None:
        in_space = metric is not None and points.shape[1] == 3
        if in_space:
            head["NODE_COORD_TYPE"] = "THREED_COORDS"
        if metric in TSPLIB_METRICS or in_space:  # Display data has only x and y.
            data += ["NODE_COORD_SECTION", *_numbered(points)]
        else:
            head["DISPLAY_DATA_TYPE"] = "TWOD_DISPLAY"
            data += ["DISPLAY_DATA_SECTION", *_numbered(to_map(points, problem.metric))]
    if problem.fixed_edges:
        data += ["FIXED_EDGES_SECTION", *(f"{a} {b}" for a, b in problem.fixed_edges), "-1"]
    lines = [f"{key} : {value}" for key, value in head.items() if value]
    return "\n".join([*lines, *data, "EOF", ""])


def _numbered(points: Floats) -> list[str]:
    return [f"{i} {' '.join(row)}" for i, row in enumerate(_numerals(points.tolist()), 1)]

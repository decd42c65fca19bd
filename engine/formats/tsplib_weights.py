"""Costs as the whole, finite weights that TSPLIB demands, and the COMMENT that leads back."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError
from engine.formats.reading import Report
from engine.problem.metrics import EUCLIDEAN, GREAT_CIRCLE, METRICS
from engine.problem.problem import Problem

# LKH multiplies each weight by its PRECISION, 100 by default, and needs half of 2³¹ to hold that.
_COMFORTABLE, _LARGEST = 10**7 - 1, 10**9 - 1
_MOST_DECIMALS = 22  # Higher powers of ten are not exact doubles.
_SCALE = re.compile(rf"Weights are (costs|{EUCLIDEAN}|{GREAT_CIRCLE}) times 10\^(-?\d{{1,2}})\b")
_NO_EDGE = re.compile(r"The weight (\d{1,10}) stands for no edge\.")


class Weights(NamedTuple):
    matrix: Ints
    comment: str


def exact_weights(costs: Floats) -> Weights:
    """The costs times the least power of ten that makes them whole."""
    exists = np.isfinite(costs)
    exponent = _decimals(costs[exists])
    weights = np.where(exists, np.rint(costs * 10.0**exponent), 0)
    remarks = [f"Weights are costs times 10^{exponent}."] if exponent else []
    if (missing := ~exists & ~np.eye(len(costs), dtype=bool)).any():
        # A tour over one such edge must cost more than the dearest tour without.
        dearest = weights.max(axis=1).sum() - (len(costs) - 1) * weights.min()
        no_edge = 10 ** len(str(int(dearest) + 1)) - 1
        if no_edge > _LARGEST:
            raise InputError(
                "TSPLIB has no infinity, and a weight dear enough to stand for no edge here would "
                "be over the nine digits that solvers read. Save as .json or .csv."
            )
        weights[missing] = no_edge
        remarks.append(f"The weight {no_edge} stands for no edge.")
    if np.abs(weights).max() > _COMFORTABLE:
        remarks.append("LKH needs PRECISION = 1.")
    return Weights(weights.astype(np.int64), " ".join(remarks))


def rounded_weights(costs: Floats, metric: str) -> Weights:
    """Distances to as many digits as solvers take. Their coordinates keep the rest."""
    distances = np.where(np.isfinite(costs), costs, 0)
    room = min(_COMFORTABLE, (2**31 - 1) // len(costs))  # A tour's length must fit too.
    exponent = math.floor(math.log10(room) - math.log10(distances.max() or room))
    weights = np.rint(distances * 10.0**exponent).astype(np.int64)
    return Weights(weights, f"Weights are {metric} times 10^{exponent}, rounded.")


def costs_from(weights: Floats, comment: str, report: Report) -> Floats:
    if no_edge := _NO_EDGE.search(comment):
        weights = np.where(weights == int(no_edge[1]), np.inf, weights)
        report.note(f"{no_edge[1]} is read as no edge, as the COMMENT says.")
    if scale := _SCALE.search(comment):
        weights = weights / 10.0 ** int(scale[2])
        report.note(f"The weights are the costs times 10^{scale[2]}, as the COMMENT says.")
    return weights


def measured_again(problem: Problem, comment: str) -> Problem:
    """Undo the rounding of distances, unless the weights or the points have been edited."""
    scale, points = _SCALE.search(comment), problem.coordinates
    if not scale or scale[1] not in METRICS or points is None:
        return problem
    if scale[1] == GREAT_CIRCLE:
        points = points[:, 1::-1]
    measured = replace(problem, costs=METRICS[scale[1]](points), coordinates=points)
    # Over half a unit, since another machine's sines may round the other way.
    agrees = np.allclose(measured.costs, problem.costs, rtol=0, atol=0.501 / 10.0 ** int(scale[2]))
    return replace(measured, metric=scale[1]) if agrees else problem


def _decimals(costs: Floats) -> int:
    for exponent in range(_MOST_DECIMALS + 1):
        weights = np.rint(costs * 10.0**exponent)
        if np.abs(weights).max(initial=0) > _LARGEST:
            break
        if np.array_equal(weights / 10.0**exponent, costs):
            return exponent
    raise InputError(
        "TSPLIB's weights are whole numbers, and these costs need more than the nine digits that "
        "solvers read. Round them, or save as .json or .csv."
    )

"""The knowledge of a problem as JSON."""

import math
from operator import index
from typing import Any

import numpy as np

from engine.problem.knowledge import Knowledge
from engine.problem.problem import printable
from engine.terms.permutations import circuits_of
from engine.trace.quality import TourQuality
from engine.trace.trace import Trace


def to_json(known: Knowledge) -> dict[str, Any]:
    return {
        "lower": int(known.lower) if math.isfinite(known.lower) else None,
        "no_tour": known.lower == math.inf,
        "tour": None if known.tour is None else known.tour.tolist(),
        "circuits": known.circuits,
        "matching": known.matching,
        "audited": known.audited,
        "lower_source": known.lower_source,
        "tour_source": known.tour_source,
    }


def from_json(saved: dict[str, Any], trace: Trace) -> Knowledge:
    """Raises ValueError for a tour that is none, or a bound that a tour refutes."""
    lower, circuits, matching = (
        None if saved[name] is None else int(np.int64(index(saved[name])))
        for name in ("lower", "circuits", "matching")
    )
    tour = None if saved["tour"] is None else np.array(list(map(index, saved["tour"])), np.int64)
    if tour is not None and (
        not np.array_equal(np.sort(tour), np.arange(trace.matrix.size))
        or len(circuits_of(tour)) != 1
        or trace.matrix.tour(tour) is None
    ):
        raise ValueError("its best known tour is not a tour")
    known = Knowledge(
        math.inf if saved["no_tour"] else -math.inf if lower is None else lower,
        tour,
        circuits,
        matching,
        bool(saved["audited"]),
        printable(saved["lower_source"]),
        printable(saved["tour_source"]),
    )
    quality = TourQuality(trace, known)
    if any(
        trace.matrix.net(trace.matrix.total(route.successors)) < known.lower
        for route in (quality.own, quality.best)
        if route
    ):
        raise ValueError("its lower bound is above a tour")
    return known

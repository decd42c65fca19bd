"""Where the canvas puts each point."""

import numpy as np

from engine.arrays import Floats, Ints
from engine.problem.metrics import to_map
from engine.problem.working import WorkingMatrix
from engine.terms.permutations import circuits_of

_MOST_SCALED = 400  # An eigendecomposition of more points would stall the window.
_FLAT_ENOUGH = 0.7


def fixed_places(matrix: WorkingMatrix) -> Floats | None:
    """The problem's coordinates, or a layout from its distances if they fit a plane."""
    problem = matrix.problem
    if problem.coordinates is not None:
        places: Floats | None = to_map(problem.coordinates, problem.metric)
    else:
        places = _from_distances(problem.costs)
    if places is None:
        return None
    beside = np.ptp(places, axis=0).max() * np.array([0.035, -0.025])
    return places[matrix.origin] + np.outer(np.arange(matrix.size) >= problem.n, beside)


def on_circle(derangement: Ints) -> Floats:
    """Circuit after circuit, clockwise from the top."""
    order = [point for circuit in circuits_of(derangement) for point in circuit]
    angles = 2 * np.pi * np.argsort(order) / len(order)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def _from_distances(costs: Floats) -> Floats | None:
    """Classical multidimensional scaling."""
    distances = (costs + costs.T) / 2
    np.fill_diagonal(distances, 0)
    if not 3 < len(costs) <= _MOST_SCALED or not np.isfinite(distances).all():
        return None
    squares = (distances / (np.abs(distances).max() or 1)) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    weights, axes = np.linalg.eigh(-centred / 2)
    if weights[-2] <= 1e-9 or weights[-2:].sum() < _FLAT_ENOUGH * np.abs(weights).sum():
        return None
    return np.asarray((axes[:, -2:] * np.sqrt(weights[-2:]))[:, ::-1], np.float64)

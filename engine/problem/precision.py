"""Chooses the units: as many of the costs' digits as 64-bit sums can hold.

A few huge costs, such as 10¹² for "no road", would use up the room of the others. They are then all
given one size H, which is more than any sum of the rest, as K is. The order of the tours is kept.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.arrays import FINITE_LIMIT, Floats
from engine.problem.units import Units, digits_of

_MOST_DIGITS = 12  # Beyond these, a double's last digits are noise.
_COARSE = 1e-6  # Rounding that can move a tour's value by this share shows on screen.
_OUTWEIGHS = 16  # times the size and the largest cost: more than twice any value of a path


def fit_units(costs: Floats, size: int, *, needs_k: bool) -> Units:
    best = _fit(costs, size, needs_k, None)
    for huge_from in () if best.exact else _thresholds(costs, size, best):
        units = _fit(costs, size, needs_k, huge_from)
        if units.exact or units.decimals > best.decimals:
            best = units
            if not best.is_coarse:
                break
    return best


def _fit(costs: Floats, size: int, needs_k: bool, huge_from: float | None) -> Units:
    ordinary = costs < (huge_from or math.inf)
    values = np.unique(np.abs(costs[ordinary]))
    largest, positive = float(values.max(initial=0.0)) or 1.0, values[values > 0]
    digits = digits_of(float(positive[(len(positive) - 1) // 2]) if len(positive) else 1.0)
    tiers = needs_k + (huge_from is not None)
    room = (
        digits_of(FINITE_LIMIT // (4 * size * (_OUTWEIGHS * size) ** tiers))
        - 1
        - digits_of(largest)
    )
    finest_needed = (
        _COARSE * _least_difference(np.where(ordinary, costs, math.inf), positive) / size
    )
    for most in (min(room, max(_MOST_DIGITS - digits, 0)), room):
        decimals, exact = _fewest_decimals(values, most)
        is_coarse = not exact and 10.0**-decimals > finest_needed
        if not is_coarse:
            break
    top = math.ceil(largest * 10.0**decimals)
    h = 0 if huge_from is None else _OUTWEIGHS * size * top
    units = Units(decimals, _OUTWEIGHS * size * (h or top) * needs_k, exact, digits)
    return replace(units, h=h, huge_from=huge_from, is_coarse=is_coarse)


def _fewest_decimals(values: Floats, most: int) -> tuple[int, bool]:
    for decimals in range(min(0, most), most + 1):
        scaled = values * 10.0**decimals
        if (np.abs(scaled - np.rint(scaled)) <= 1e-15 * scaled).all():
            return decimals, True
    return most, False


def _least_difference(costs: Floats, positive: Floats) -> float:
    """The scale on which good tours differ: that of their value, or of the spread of the costs."""
    nearest = costs.min(axis=1)
    least = float(np.abs(nearest[np.isfinite(nearest)]).sum()) or float(positive.min(initial=1.0))
    spread = len(costs) * float(np.ptp(costs[np.isfinite(costs)])) if len(positive) else 0.0
    return min(least, spread or least)


def _thresholds(costs: Floats, size: int, plain: Units) -> Iterator[float]:
    """The largest cost if it stands alone, then all that are far above what a tour must use."""
    values = np.unique(costs[np.isfinite(costs)])
    if len(values) > 1 and values[-1] > _OUTWEIGHS * size * np.abs(values[:-1]).max():
        yield float(values[-1])
    if plain.is_coarse:
        needed = max(_bottleneck(np.minimum(costs, costs.T)), -values[0], 0)
        yield from values[values > 4 * size * needed][:1].tolist() if needed else ()


def _bottleneck(costs: Floats) -> float:
    """Without edges as dear as this, some point lacks two, or the points fall apart."""
    dearest = float(np.partition(costs, 1, axis=1)[:, 1].max())
    reach, outside = costs[0].copy(), np.arange(len(costs)) > 0
    while outside.any():  # Prim's spanning tree
        nearest = int(np.flatnonzero(outside)[reach[outside].argmin()])
        dearest, outside[nearest] = max(dearest, float(reach[nearest])), False
        reach = np.minimum(reach, costs[nearest])
    return dearest

"""Lower bounds from each point's cheapest edges.

Count every edge twice, as two shares, one at each end. A set of edges then costs at least what each
point's cheapest shares come to. That holds however the shares are split, so they are split to raise
it: a remote point takes the larger part of its long edges.
"""

from collections.abc import Callable

import numpy as np

from engine.arrays import FINITE_LIMIT, Ints

_STEPS = 150
_COOLING = 0.96


class Shares:
    """For sets with `degree` edges at each point. `of[a][b] + of[b][a]` is twice the cost.

    `near[a]` lists a's neighbours by its share of the edge, cheapest first.
    """

    def __init__(self, costs: Ints, degree: int, step: int, checkpoint: Callable[[], None]) -> None:
        burden = np.zeros(len(costs), np.int64)
        best_bound, best = -FINITE_LIMIT, burden
        for number in range(_STEPS):
            checkpoint()
            shares = costs + burden[:, None] - burden
            picked = np.argsort(shares, axis=1, kind="stable")[:, :degree]
            bound = int(np.take_along_axis(shares, picked, axis=1).sum())
            if bound > best_bound:
                best_bound, best = bound, burden
            neglect = degree - np.bincount(picked.ravel(), minlength=len(costs))
            burden = burden + np.rint(neglect * step * _COOLING**number).astype(np.int64)
        shares = costs + best[:, None] - best
        self.of: list[list[int]] = shares.tolist()
        order = np.argsort(shares, axis=1, kind="stable")
        counts = (costs < FINITE_LIMIT).sum(axis=1)
        self.near: list[list[int]] = [
            row[:count].tolist() for row, count in zip(order, counts, strict=True)
        ]

    def two_cheapest(self, point: int) -> int:
        return sum(self.of[point][other] for other in self.near[point][:2])

    def cheapest_besides(self, point: int, partner: int) -> int:
        first, second = self.near[point][:2]
        return self.of[point][second if first == partner else first]

"""Phase 2: negative cycles by the modified Floyd–Warshall search.

Search D⁻¹M⁻ with the bound 0, from every start at once (see `table_search`). Apply a cycle as soon
as one closes, and start a new table, since D⁻¹M⁻ has changed. A round costs O(n³) a pass, and only
the last one runs until its table settles.

No path may use an edge twice, and the table keeps one path an entry, so a negative cycle can be
missed. The derangement that is left is therefore no lower bound. Example 3's optimum is 165:

>>> from engine import example, solve
>>> [(str(stage.phase), stage.value) for stage in solve(*example("example3")).stages[:2]]
[('phase1', 185), ('phase2', 180)]
"""

import numpy as np

from engine.algorithm.context import Context
from engine.algorithm.phase1 import FoundCycle, apply_cheapest
from engine.algorithm.table_search import Closed, PathRule, Steps, TableSearch
from engine.arrays import INF, Ints
from engine.terms.permutations import inverse, reduced_matrix
from engine.trace.details import CycleStatus, Layer, Refusal


def run_phase2(context: Context) -> None:
    """Apply the cheapest cycle of the first pivot that closes any, until the table settles."""
    while cycles := _first_negative_cycles(context, context.start_round()):
        apply_cheapest(context, cycles)


def _first_negative_cycles(context: Context, cause: int) -> list[FoundCycle]:
    derangement = context.current
    arcs = reduced_matrix(context.costs, derangement)
    predecessor = inverse(derangement)
    arcs[np.arange(len(arcs)), predecessor[predecessor]] = INF  # symmetric to an arc of D
    return first_cycles(context, arcs, Layer.NEGATIVE, _NoEdgeTwice(derangement), cause)


def first_cycles(
    context: Context, arcs: Ints, layer: Layer, rule: PathRule, cause: int
) -> list[FoundCycle]:
    """The negative cycles of the first pivot that closes any."""
    found = _Found()
    # Theorem 1: a negative cycle has a start from which every partial sum is negative.
    search = TableSearch(context, arcs, 0, found)
    for _ in search.pivots(layer, rule, cause):
        if found.closed:
            paths, lengths, values = found.closed
            events = search.cycle_events.tolist()
            return [
                FoundCycle(int(value), path[:length].tolist(), event)
                for path, length, value, event in zip(paths, lengths, values, events, strict=True)
            ]
    return []


class _Found:
    closed: Closed | None = None

    def collect(self, closed: Closed) -> list[int]:
        self.closed = closed
        return [CycleStatus.CANDIDATE] * len(closed.values)


class _NoEdgeTwice:
    """A path may not repeat a point, or hold two arcs that are each other's reverse."""

    def __init__(self, derangement: Ints) -> None:
        self._successor, self._predecessor = derangement, inverse(derangement)

    def refusals(self, steps: Steps) -> Ints:
        # (j k) is the edge from j to D(k). Its reverse is the arc (D(k) D⁻¹(j)).
        tail = steps.place_of(self._successor[steps.k])
        symmetric = (tail > 0) & (steps.place_of(int(self._predecessor[steps.j])) == tail + 1)
        repeat = steps.place_of(steps.k) > 1
        return np.where(repeat, int(Refusal.REPEAT), symmetric * int(Refusal.SYMMETRIC))

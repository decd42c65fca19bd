"""The modified Floyd–Warshall search that Phases 2 and 3 share.

W[i,k] is the value of the best known path from i to k. Pivot j extends each entry (i j) that has
changed by every single arc (j k). Rows are independent, so a pivot is done for all at once, in
O(n²). A pass of n pivots takes O(n³), and passes repeat until nothing changes or `table_passes`
have run.

Only paths below the bound B ≥ 0 are kept. That leaves each cycle of value v < B a start (Theorem
1). Take its running sums from any point, beginning with 0, and start it at the last place where
they peak. Until it passes the old start, a partial sum is a later running sum less the peak, so it
is negative. After that it is v plus an earlier running sum less the peak, so it is at most v.

The search can still miss the cycle. An entry keeps only its cheapest path, and the rule may refuse
that path a step which a dearer one could have taken. A 2-circuit cycle must also start where a
layer can hand it over, which need not be at the peak.

The first update in the paper's Example 4:

>>> from engine import example, solve
>>> update = next(solve(*example("example4")).events("entry_updated"))
>>> update.pivot, update.points, update.value
(1, (5, 1, 4), 7)
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from engine.algorithm.context import Context
from engine.algorithm.path_pool import PathPool
from engine.arrays import INF, Ints
from engine.trace.details import KEPT, Layer, Limit, Refusal
from engine.trace.events import NONE
from engine.trace.kinds import Kind

# numpy is slow to take enum members, and a pivot is many small calls.
_FOUND, _HANDED_OVER = int(Kind.CYCLE_FOUND), int(Refusal.HANDED_OVER)
_DETAILS = np.arange(256)  # all that an event's byte can hold
_IS_KEPT = np.isin(_DETAILS, list(KEPT))
_KIND_BY_REFUSAL = np.where(
    np.isin(_DETAILS, list(Refusal)), Kind.ARC_NOT_ALLOWED, Kind.ENTRY_UPDATED
).astype(np.uint8)


class Steps(NamedTuple):
    """The steps i … j → k of one pivot that would close a cycle or lower W[i,k]."""

    i: Ints
    j: int
    k: Ints
    w: Ints
    cells: Ints  # (i k), as a place in the flat table
    places: Ints  # For each path in turn, every point's place on it from 1, or 0.
    offsets: Ints  # Where each step's path starts in `places`.

    def place_of(self, points: Ints | int) -> Ints:
        return self.places.take(self.offsets + points)


class PathRule(Protocol):
    def refusals(self, steps: Steps) -> Ints:
        """A `Refusal` for each step, or 0 to allow it. The step to k = i closes a cycle."""


class Closed(NamedTuple):
    """The cycles that one pivot closed, a padded row each."""

    paths: Ints
    lengths: Ints
    values: Ints


class Collector(Protocol):
    def collect(self, closed: Closed) -> list[int]:
        """Take note of the cycles, and return a `CycleStatus` for each."""


@dataclass
class Entries:
    """n × n paths: each one's value, its prefix in the pool, its last point but one, its event."""

    value: Ints
    prefix: Ints
    via: Ints
    event: Ints

    @classmethod
    def blank(cls, size: int, bound: int) -> "Entries":
        # A blank holds the bound, so one comparison tests both w < B and w < W[i,k].
        cells = size * size
        value, prefix = np.full(cells, bound), np.zeros(cells, np.int32)
        return cls(value, prefix, np.zeros(cells, np.int16), np.full(cells, NONE, np.int32))


class TableSearch:
    """Searches the arcs of a reduced matrix for cycles below `bound`, one layer after another."""

    def __init__(self, context: Context, arcs: Ints, bound: int, collector: Collector) -> None:
        self._context, self._record = context, context.recorder
        self._arcs, self._bound, self._collector = arcs, bound, collector
        self._size = size = len(arcs)
        np.fill_diagonal(arcs, INF)
        self._pool = PathPool(size, context.checkpoint)
        self._changed = np.zeros((size, size), bool)  # [j, i], so that a pivot reads one row
        self._place_offsets = np.arange(size)[:, None] * (size + 1)
        self._place_numbers = np.arange(1, size + 3, dtype=np.int16)
        self._pivots = 0
        self._table_event = NONE
        self.table = Entries.blank(0, bound)
        self.cycle_events: Ints = np.empty(0, np.int64)  # of the last pivot that closed any
        # The first layer starts from the single arcs below the bound.
        self._handed = Entries.blank(size, bound)
        cells = np.flatnonzero(arcs < bound)
        self._handed.value[cells] = arcs.ravel()[cells]
        self._handed.prefix[cells] = self._handed.via[cells] = cells // size

    def pivots(self, layer: Layer, rule: PathRule, cause: int) -> Iterator[None]:
        """Fill one layer's table, pausing after each pivot."""
        self._start_table(layer, cause)
        passes = self._context.options.table_passes
        for number in range(1, passes + 1):
            if not self._changed.any():
                return
            started = self._record.milestone(Kind.PASS_STARTED, self._table_event, value=number)
            for j in range(self._size):
                self._context.checkpoint()
                self._pivots += 1
                self._record.step(Kind.PIVOT_STARTED, started, via=j, value=self._pivots)
                self._pivot(j, rule)
                yield
        if self._changed.any():
            self._record.limit_reached(Limit.TABLE_PASSES, passes, self._table_event)

    def settle(self, layer: Layer, rule: PathRule, cause: int) -> None:
        for _ in self.pivots(layer, rule, cause):
            pass

    def _start_table(self, layer: Layer, cause: int) -> None:
        record = self._record
        self._table_event = record.milestone(Kind.TABLE_STARTED, cause, layer, value=self._bound)
        self.table, self._handed = self._handed, Entries.blank(self._size, self._bound)
        cells = np.flatnonzero(self.table.value < self._bound)
        i, k = np.divmod(cells, self._size)
        self._changed[:] = False
        self._changed[k, i] = True
        if record.wants_detail():
            causes, first = self.table.event[cells], record.count
            events = record.block(len(cells))
            events["kind"], events["detail"], events["link"] = Kind.ARC_CHOSEN, 0, NONE
            events["row"], events["col"], events["via"] = i, k, self.table.via[cells]
            events["value"] = self.table.value[cells]
            events["cause"] = np.where(causes == NONE, self._table_event, causes)
            self.table.event[cells] = first + np.arange(len(cells))

    def _pivot(self, j: int, rule: PathRule) -> None:
        size, table = self._size, self.table
        rows = self._changed[j].nonzero()[0]
        if not len(rows):
            return
        self._changed[j] = False

        # w = W[i,j] + R[j,k], wherever that is below both the bound and W[i,k].
        values = table.value.reshape(size, size).take(rows, axis=0)
        sums = values[:, j, None] + self._arcs[j]
        hits = (sums < values).ravel().nonzero()[0]
        if not len(hits):
            return
        source = hits // size
        i, k, w = rows[source], hits - source * size, sums.take(hits)
        cells = i * size + k

        if not self._pool.has_room(len(rows)):
            self._pool.reclaim(table.prefix, self._handed.prefix)
        owned, paths, lengths = self._pool.extend(table.prefix[j::size][rows], j)
        steps = Steps(i, j, k, w, cells, self._places(paths), source * (size + 1))
        refusals = rule.refusals(steps)
        allowed = refusals == 0
        closes = allowed & (k == i)

        # The path may take k: the entry is updated.
        updates = (allowed ^ closes).nonzero()[0]
        updated = cells[updates]
        table.value[updated], table.prefix[updated] = w[updates], owned[source[updates]]
        self._changed[k[updates], i[updates]] = True

        # It may not, but the next layer's paths may.
        if len(handed := (refusals == _HANDED_OVER).nonzero()[0]):
            handed = handed[w[handed] < self._handed.value[cells[handed]]]
            if len(handed):
                self._hand_over(steps, handed, owned[source[handed]])

        # k = i: a cycle is found.
        closings = closes.nonzero()[0]
        closers = source[closings]
        closed = Closed(paths.take(closers, axis=0), lengths[closers], w[closings])
        statuses = self._collector.collect(closed) if len(closings) else []

        if self._record.wants_detail():
            first = self._record_steps(steps, refusals, closings, closed, statuses)
            table.event[updated] = first + updates
        else:
            self._record_cycles_only(j, closed, statuses)

    def _hand_over(self, steps: Steps, handed: Ints, prefixes: Ints) -> None:
        seeds, cells = self._handed, steps.cells[handed]
        seeds.value[cells], seeds.prefix[cells], seeds.via[cells] = (
            steps.w[handed],
            prefixes,
            steps.j,
        )
        seeds.event[cells] = self.table.event[steps.j :: self._size][steps.i[handed]]

    def _places(self, paths: Ints) -> Ints:
        count, width = paths.shape
        places = np.zeros(count * (self._size + 1), np.int16)
        places[paths + self._place_offsets[:count]] = self._place_numbers[:width]
        return places

    def _record_steps(
        self, steps: Steps, details: Ints, closings: Ints, closed: Closed, statuses: list[int]
    ) -> int:
        """One event for each step. Returns the number of the first."""
        first, events = self._record.count, self._record.block(len(details))
        kinds, links = _KIND_BY_REFUSAL.take(details), self.table.event[steps.cells]
        if statuses:
            kinds[closings], details[closings] = _FOUND, statuses
            self.cycle_events = first + closings
        if not KEPT.isdisjoint(statuses):
            # Kept cycles go in the side array. Any other can be read back through its causes.
            kept = _IS_KEPT.take(details[closings]).nonzero()[0]
            paths = closed.paths.take(kept, axis=0)
            stored = self._record.store(paths[paths < self._size], closed.lengths[kept].tolist())
            links[closings[kept]] = np.arange(stored, stored + len(kept))
        events["kind"], events["detail"], events["link"] = kinds, details, links
        events["row"], events["via"], events["col"], events["value"] = steps[:4]
        events["cause"] = self.table.event[steps.j :: self._size][steps.i]
        return first

    def _record_cycles_only(self, j: int, closed: Closed, statuses: list[int]) -> None:
        self.cycle_events = self._record.count + np.arange(len(statuses))
        for path, length, value, status in zip(*closed, statuses, strict=True):
            if status in KEPT:
                i, cause = path[0], self._table_event
                self._record.milestone(
                    Kind.CYCLE_FOUND, cause, status, i, i, j, value, path[:length]
                )

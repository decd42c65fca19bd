"""Patching all circuits into one ring (Theorems 4 and 15).

A circuit less one edge is a piece, which may be walked either way. A branch is a chain of pieces
from different circuits, and a full chain closes into a tour. With c circuits and w branches kept
at each level, the search weighs O(cwn) chains.

What a chain can still add depends only on where it starts, where it ends and which circuits it has
used. Of two that agree in those, the dearer stays dearer however both go on, so cutting it loses
nothing (Theorem 15). Cutting a level down to the width can lose the best ring, and the run records
that limit when it is reached.

>>> from engine import example, solve
>>> ring = next(solve(*example("example4-patch")).events("patch_applied"))
>>> len(ring.removed), ring.value
(5, 68)
"""

from typing import NamedTuple

import numpy as np

from engine.algorithm.context import Context
from engine.arrays import FINITE_LIMIT, INF, Ints
from engine.terms.permutations import circuits_of, edge_changes, inverse, orient
from engine.trace.details import Branch, Cut, Limit, TreeKind
from engine.trace.kinds import Kind

_WEIGHED_PER_PLACE = 4  # Candidates looked at for each place in a level, since some are dominated.


class _Chain(NamedTuple):
    """Pieces joined end to end. A piece is a circuit less the edge from its exit to its entry."""

    value: int
    pieces: tuple[tuple[int, int], ...]  # (entry, exit)
    circuits: frozenset[int]
    event: int


def patch_ring(context: Context, cause: int) -> tuple[Ints, int]:
    """Cut one edge from each circuit and join the pieces in a ring, each in either direction.

    A beam search: each level adds one circuit, and keeps the cheapest `ring_width` branches.
    Returns the tour and its event.
    """
    return _RingSearch(context, cause).run()


class _RingSearch:
    def __init__(self, context: Context, cause: int) -> None:
        self._context, self._record, self._costs = context, context.recorder, context.costs
        self._derangement = derangement = context.current
        self._value = context.matrix.total(derangement)
        self._tree = self._record.milestone(
            Kind.TREE_STARTED, cause, TreeKind.RING, value=self._value
        )
        self._circuits = circuits_of(derangement)
        self._entries = np.tile(np.arange(len(derangement)), 2)
        self._exits = np.concatenate([inverse(derangement), derangement])
        self._cut_costs = self._costs[self._entries, self._exits]
        self._owner = np.empty(len(derangement), np.intp)
        for index, circuit in enumerate(self._circuits):
            self._owner[circuit] = index
        self._narrowed = False

    def run(self) -> tuple[Ints, int]:
        root = _Chain(self._value, (), frozenset(), self._tree)
        # A ring has no first piece and no direction, so fixing both loses nothing.
        level = [
            self._open(root, piece, self._value - int(self._cut_costs[piece]))
            for piece in self._circuits[0]
        ]
        for _ in self._circuits[1:]:
            self._context.checkpoint()
            level = self._next_level(level)
        if self._narrowed:
            self._record.limit_reached(
                Limit.RING_WIDTH, self._context.options.ring_width, self._tree
            )
        return self._close(level)

    def _next_level(self, level: list[_Chain]) -> list[_Chain]:
        width = self._context.options.ring_width
        used = np.zeros((len(level), len(self._circuits)), bool)
        for row, chain in enumerate(level):
            used[row, list(chain.circuits)] = True
        ends = [chain.pieces[-1][1] for chain in level]
        values = self._costs[ends].take(self._entries, axis=1) - self._cut_costs
        values += np.array([chain.value for chain in level])[:, None]
        values[used.take(self._owner[self._entries], axis=1)] = INF
        candidates = _cheapest_first(values.ravel(), _WEIGHED_PER_PLACE * width)
        self._narrowed |= len(candidates) == _WEIGHED_PER_PLACE * width

        kept: dict[tuple[int, int, frozenset[int]], _Chain] = {}
        childless = set(range(len(level)))
        for candidate in candidates.tolist():
            if len(kept) == width:
                self._narrowed = True
                break
            parent, piece = divmod(candidate, len(self._entries))
            childless.discard(parent)
            chain = self._open(level[parent], piece, values.item(candidate))
            rival = kept.setdefault(
                (chain.pieces[0][0], chain.pieces[-1][1], chain.circuits), chain
            )
            if rival is not chain:  # Theorem 15
                self._record.step(Kind.BRANCH_CUT, chain.event, Cut.DOMINATED, value=rival.value)
        for parent in sorted(childless):
            self._record.step(Kind.BRANCH_CUT, level[parent].event, Cut.WIDTH)
        return list(kept.values())

    def _open(self, parent: _Chain, piece: int, value: int) -> _Chain:
        entry, exit_ = self._entries.item(piece), self._exits.item(piece)
        event = self._record.step(
            Kind.BRANCH_OPENED, parent.event, Branch.PIECE, entry, exit_, value=value
        )
        circuits = parent.circuits | {self._owner.item(entry)}
        return _Chain(value, (*parent.pieces, (entry, exit_)), circuits, event)

    def _close(self, level: list[_Chain]) -> tuple[Ints, int]:
        totals = [c.value + int(self._costs[c.pieces[-1][1], c.pieces[0][0]]) for c in level]
        best = level[totals.index(min(totals))]
        for chain, total in zip(level, totals, strict=True):
            if chain is not best:
                self._record.step(Kind.BRANCH_CUT, chain.event, Cut.NO_BETTER, value=total)
        cut = {frozenset(piece) for piece in best.pieces}
        edges = [
            edge for edge in enumerate(self._derangement.tolist()) if frozenset(edge) not in cut
        ]
        edges += [(best.pieces[i - 1][1], entry) for i, (entry, _) in enumerate(best.pieces)]
        tour = orient(edges, len(self._derangement))
        removed, added = edge_changes(self._derangement, tour)
        return tour, self._record.patch(best.event, removed, added, tour, min(totals))


def _cheapest_first(values: Ints, count: int) -> Ints:
    """The places of the `count` lowest finite values, ties to the lowest place."""
    last = min(count, len(values)) - 1
    ceiling = min(int(np.partition(values, last)[last]), FINITE_LIMIT)
    places = np.flatnonzero(values <= ceiling)
    return places[np.argsort(values[places], kind="stable")[:count]]

"""The table search in plain loops, written from its rules and sharing no code with the engine's.

Events are tuples of (kind, detail, row, col, via, value, cause, replaced event), numbered from
`first_id`. Points count from 0.
"""

import math

from engine.trace.details import CycleStatus, Layer, Refusal
from engine.trace.kinds import Kind


class PlainSearch:
    def __init__(self, costs, basis, bound, first_id=0, cause=-1, capacity=math.inf):
        self.n = n = len(costs)
        self.basis, self.bound, self.first_id, self.cause = basis, bound, first_id, cause
        self.capacity, self.ceiling = capacity, math.inf
        self.arcs = [
            [
                math.inf if b == a or basis[b] == a else costs[a][basis[b]] - costs[a][basis[a]]
                for b in range(n)
            ]
            for a in range(n)
        ]
        self.events, self.catalogue, self.pivots = [], {}, 0

    def emit(self, kind, cause, detail=0, row=-1, col=-1, via=-1, value=0, replaced=-1):
        self.events.append((kind, detail, row, col, via, value, cause, replaced))
        return self.first_id + len(self.events) - 1

    def phase2(self):
        for a in range(self.n):
            for b in range(self.n):
                if self.basis[self.basis[b]] == a:
                    self.arcs[a][b] = math.inf
        self.layer(Layer.NEGATIVE, self.single_arcs())
        return self.events

    def phase3(self):
        seeds = self.single_arcs()
        for layer in (Layer.ACCEPTABLE, Layer.UNLINKED, Layer.LINKED):
            seeds = self.layer(layer, seeds)
        return self.events

    def single_arcs(self):
        cells = [(i, k) for i in range(self.n) for k in range(self.n)]
        return {
            (i, k): (self.arcs[i][k], [i, k], None)
            for i, k in cells
            if self.arcs[i][k] < self.bound
        }

    def layer(self, layer, seeds):
        n = self.n
        table = self.emit(Kind.TABLE_STARTED, self.cause, layer, value=self.bound)
        self.w = [[math.inf] * n for _ in range(n)]
        self.paths, self.owner, self.changed, self.handed = {}, {}, set(), {}
        for (i, k), (value, path, cause) in sorted(seeds.items()):
            event = self.emit(Kind.ARC_CHOSEN, cause or table, 0, i, k, path[-2], value)
            self.write(i, k, value, path, event)
        passes = 0
        while self.changed:
            passes += 1
            started = self.emit(Kind.PASS_STARTED, table, value=passes)
            for j in range(n):
                self.pivots += 1
                self.emit(Kind.PIVOT_STARTED, started, via=j, value=self.pivots)
                closed = [self.extend(layer, i, j) for i in range(n) if (i, j) in self.changed]
                if layer == Layer.NEGATIVE and any(closed):
                    return {}
                self.trim()
        return self.handed

    def write(self, i, k, value, path, event):
        self.w[i][k], self.paths[i, k], self.owner[i, k] = value, path, event
        self.changed.add((i, k))

    def extend(self, layer, i, j):
        self.changed.remove((i, j))
        path, cause, closed = self.paths[i, j], self.owner[i, j], False
        for k in range(self.n):
            w = self.w[i][j] + self.arcs[j][k]
            if w >= self.bound or w >= self.w[i][k]:
                continue
            refusal, old = self.refusal(layer, path, k), self.owner.get((i, k), -1)
            if refusal:
                self.emit(Kind.ARC_NOT_ALLOWED, cause, refusal, i, k, j, w, old)
                if refusal == Refusal.HANDED_OVER and w < self.handed.get((i, k), [math.inf])[0]:
                    self.handed[i, k] = (w, [*path, k], cause)
            elif k == i:
                self.emit(Kind.CYCLE_FOUND, cause, self.status(layer, path, w), i, i, j, w)
                closed = True
            else:
                event = self.emit(Kind.ENTRY_UPDATED, cause, 0, i, k, j, w, old)
                self.write(i, k, w, [*path, k], event)
        return closed

    def refusal(self, layer, path, k):
        basis = self.basis
        if k in path[1:]:
            return Refusal.REPEAT
        if layer == Layer.NEGATIVE:
            edges = [(a, basis[b]) for a, b in zip(path, path[1:], strict=False)]  # noqa: RUF007
            return Refusal.SYMMETRIC if (basis[k], path[-1]) in edges else None
        if k == path[0] or basis[k] not in path:
            return None
        if layer == Layer.ACCEPTABLE and k == basis[path[0]]:
            return Refusal.HANDED_OVER
        if layer == Layer.UNLINKED and path.index(basis[k]) < path.index(basis[path[0]]):
            return Refusal.HANDED_OVER
        return Refusal.PARTNER

    def status(self, layer, path, value):
        if layer == Layer.NEGATIVE:
            return CycleStatus.CANDIDATE
        if value >= self.ceiling:
            return CycleStatus.NO_ROOM
        spellings = []
        for points in (path, [self.basis[point] for point in reversed(path)]):
            start = points.index(min(points))
            spellings.append(tuple(points[start:] + points[:start]))
        if min(spellings) in self.catalogue:
            return CycleStatus.KNOWN
        self.catalogue[min(spellings)] = value
        return CycleStatus.NEW

    def trim(self):
        if len(self.catalogue) > self.capacity * 1.25:
            kept = sorted(self.catalogue.items(), key=lambda item: item[1])[: self.capacity]
            self.catalogue, self.ceiling = dict(kept), kept[-1][1]

"""Derangements as arrays of successors, and their circuits and edges."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from engine.arrays import INF, Edge, Ints


def successors_of(circuits: Iterable[Sequence[int]], size: int) -> Ints:
    successors = np.arange(size)
    for circuit in circuits:
        successors[list(circuit)] = [*circuit[1:], circuit[0]]
    return successors


def circuits_of(successors: Ints) -> list[list[int]]:
    """The circuits of a permutation, each from its lowest point."""
    following = successors.tolist()
    seen = [False] * len(following)
    circuits = []
    for point in range(len(following)):
        circuit = []
        while not seen[point]:
            seen[point] = True
            circuit.append(point)
            point = following[point]
        if circuit:
            circuits.append(circuit)
    return circuits


def inverse(successors: Ints) -> Ints:
    return np.argsort(successors)


def arcs_of(cycle: Sequence[int]) -> list[Edge]:
    return list(zip(cycle, [*cycle[1:], *cycle[:1]], strict=True))


def starting_at(circuit: Sequence[int], point: int) -> list[int]:
    start = circuit.index(point)
    return [*circuit[start:], *circuit[:start]]


def apply_cycle(derangement: Ints, cycle: Sequence[int]) -> Ints:
    """Ds: each point of the cycle takes the old successor of the next."""
    return derangement[successors_of([cycle], len(derangement))]


def reduced_matrix(costs: Ints, derangement: Ints) -> Ints:
    """D⁻¹M⁻: R[a, b] = M[a, D(b)] − M[a, D(a)]."""
    permuted = costs.take(derangement, axis=1)
    return np.where(permuted == INF, INF, permuted - permuted.diagonal()[:, None])


def undirected(a: int, b: int) -> Edge:
    return (a, b) if a <= b else (b, a)


def edges_of(successors: Ints) -> list[Edge]:
    return [undirected(a, b) for a, b in enumerate(successors.tolist())]


def edge_changes(before: Ints, after: Ints) -> tuple[list[Edge], list[Edge]]:
    """The edges removed and the edges added between two derangements."""
    points = np.arange(len(before))
    # An edge that both go along the same way, or each the other way, is no change.
    is_same = before == after
    is_turned = (after[before] == points) & ~is_same & ~is_same[before]
    gone = np.flatnonzero(~is_same & ~is_turned)
    is_same[before[is_turned]] = True
    come = np.flatnonzero(~is_same)
    old = Counter(map(undirected, gone.tolist(), before[gone].tolist()))
    new = Counter(map(undirected, come.tolist(), after[come].tolist()))
    return sorted((old - new).elements()), sorted((new - old).elements())


def orient(edges: Iterable[Edge], size: int) -> Ints:
    """A derangement with these edges, of which every point must have two."""
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    successors = [-1] * size
    for point in range(size):
        while successors[point] < 0:
            following = min(neighbours[point])
            neighbours[following].remove(point)
            neighbours[point].remove(following)
            successors[point] = following
            point = following
    return np.array(successors)


def union_of(first: Ints, second: Ints) -> Ints:
    """The circuits that two perfect matchings make together. Undoes `halves`."""
    one, other = first.tolist(), second.tolist()
    successors = [-1] * len(one)
    for point in range(len(one)):
        while successors[point] < 0:
            successors[point] = partner = one[point]
            successors[partner] = point = other[partner]
    return np.array(successors)


def halves(costs: Ints, tour: Ints) -> tuple[Ints, Ints]:
    """A tour's alternate edges as two perfect matchings, the cheaper first."""
    (order,) = circuits_of(tour)
    arcs, points = arcs_of(order), np.arange(len(tour))
    first, second = (successors_of(arcs[offset::2], len(tour)) for offset in (0, 1))
    if costs[points, second].sum() < costs[points, first].sum():
        return second, first
    return first, second

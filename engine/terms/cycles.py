"""Cycles of σ⁻¹M⁻: their class, companion, circuits and determining vertices."""

from collections.abc import Sequence
from enum import IntEnum, auto
from itertools import accumulate

from engine.arrays import Edge, Ints
from engine.terms.permutations import arcs_of, undirected


class CycleClass(IntEnum):
    """The paper's three classes, by the pairs of σ that a cycle touches twice."""

    ACCEPTABLE = auto()  # none
    UNLINKED = auto()  # one
    LINKED = auto()  # two, interlaced
    OUTSIDE = auto()


def pairs_of(sigma: Ints) -> list[Edge]:
    """σ's pairs in the order in which the paper numbers them."""
    return [(a, b) for a, b in enumerate(sigma.tolist()) if a < b]


def doubled_places(cycle: Sequence[int], sigma: Ints) -> list[tuple[int, int]]:
    """For each pair that the cycle touches twice, the two places where it does."""
    place = {point: i for i, point in enumerate(cycle)}
    partners = sigma[list(cycle)].tolist()
    return [(i, place[p]) for i, p in enumerate(partners) if place.get(p, -1) > i]


def classify(cycle: Sequence[int], sigma: Ints) -> CycleClass:
    doubled = doubled_places(cycle, sigma)
    if len(doubled) < 2:
        return CycleClass.UNLINKED if doubled else CycleClass.ACCEPTABLE
    (_, first_end), (second_start, second_end) = doubled[:2]
    interlaced = second_start < first_end < second_end
    return CycleClass.LINKED if len(doubled) == 2 and interlaced else CycleClass.OUTSIDE


def companion(cycle: Sequence[int], sigma: Ints) -> list[int]:
    """(σ(aᵣ) … σ(a₁)): the same edges, walked the other way."""
    return [int(sigma[point]) for point in reversed(cycle)]


def rotations(cycle: Sequence[int]) -> list[list[int]]:
    return [[*cycle[start:], *cycle[:start]] for start in range(len(cycle))]


def canonical(cycle: Sequence[int], sigma: Ints) -> tuple[int, ...]:
    """One spelling for a cycle, its rotations and its companion."""
    spellings = []
    for points in (list(cycle), companion(cycle, sigma)):
        start = points.index(min(points))
        spellings.append((*points[start:], *points[:start]))
    return min(spellings)


def loops_of(cycle: Sequence[int], sigma: Ints) -> list[list[int]]:
    """The cycle's points, split where its first doubled pair pinches it into two circuits."""
    doubled = doubled_places(cycle, sigma)
    if not doubled:
        return [list(cycle)]
    start, end = doubled[0]
    return [list(cycle[start:end]), [*cycle[end:], *cycle[:start]]]


def cycle_circuits(cycle: Sequence[int], sigma: Ints) -> list[list[int]]:
    """[a₁ σ(a₂) a₂ σ(a₃) …]: one even circuit, or the two odd ones of a 2-circuit cycle."""
    loops = loops_of(cycle, sigma)
    circuits = []
    for first, *rest in loops:
        circuit = [first, *(p for point in rest for p in (int(sigma[point]), point))]
        circuits.append(circuit if len(loops) == 2 else [*circuit, int(sigma[first])])
    return circuits


def linking_points(points: Sequence[int], cycle: Sequence[int], sigma: Ints) -> list[int]:
    """Those of `points` whose pair the cycle touches only once, so that another can link there."""
    members = set(cycle)
    return [point for point in points if sigma[point] not in members]


def new_edges(cycle: Sequence[int], basis: Ints) -> list[Edge]:
    """The edge {a, D(b)} for each arc (a b)."""
    return [undirected(a, int(basis[b])) for a, b in arcs_of(cycle)]


def edge_key(cycle: Sequence[int], basis: Ints) -> tuple[Edge, ...]:
    """Equal for cycles that bring in the same edges, however they are spelt."""
    return tuple(sorted(new_edges(cycle, basis)))


def exchanged(sigma: Ints, cycle: Sequence[int]) -> Ints:
    """The perfect matching into which an acceptable cycle turns σ (Theorem 8)."""
    matching = sigma.copy()
    for a, b in new_edges(cycle, sigma):
        matching[a], matching[b] = b, a
    return matching


def arc_values(cycle: Sequence[int], costs: Ints, basis: Ints) -> list[int]:
    return [int(costs[a, basis[b]] - costs[a, basis[a]]) for a, b in arcs_of(cycle)]


def determining_places(values: Sequence[int]) -> list[int]:
    """Where to start a cycle so that no partial sum passes max(its value, 0) (Theorem 1)."""
    ceiling = max(sum(values), 0)
    return [i for i, turned in enumerate(rotations(values)) if max(accumulate(turned)) <= ceiling]

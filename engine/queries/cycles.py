"""All about one cycle, and about several patched together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from engine.arrays import Edge, Ints
from engine.errors import InputError
from engine.queries.answers import Answer, Line
from engine.terms import cycles as terms
from engine.terms.linking import CycleSet
from engine.terms.permutations import apply_cycle, circuits_of
from engine.trace.details import word
from engine.trace.notation import Notation
from engine.trace.public import edges_from_one, from_one
from engine.trace.state import State
from engine.trace.tree_sentences import obstacles, point_formula


@dataclass(frozen=True, kw_only=True)
class CycleAnswer(Answer):
    """`touched` and `missed` are the pairs of σ that the paper lists after C and DC.

    Before there is a σ a cycle has no class, pairs or companion, and its `circuits` are those of
    the derangement that it would give.
    """

    points: tuple[int, ...]
    value: float
    partial_sums: tuple[float, ...]
    determining_vertices: tuple[int, ...]
    circuits: tuple[tuple[int, ...], ...]
    cycle_class: str | None = None
    touched: tuple[Edge, ...] = ()
    missed: tuple[Edge, ...] = ()
    linking_points: tuple[int, ...] = ()
    companion: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PatchAnswer(Answer):
    """`value` is |σ| plus the cycles' values. Only a tour has no `obstacles`."""

    value: float
    is_tour: bool
    point_count: int
    points_of_a_tour: int
    obstacles: tuple[str, ...]


def inspect_cycle(state: State, cycle: Sequence[int]) -> CycleAnswer:
    notation, number, sigma = (
        Notation(state.matrix, whole=True),
        state.matrix.units.number,
        state.sigma,
    )
    values = _arc_values(state, cycle)
    starts = [cycle[place] for place in terms.determining_places(values)]
    heading = Line(f"{notation.cycle(cycle)}: {notation.value(sum(values))}")
    determining = Line(f"Determining vertices: {notation.points(starts)}")
    circuits = circuits_of(apply_cycle(state.basis, cycle))
    result = Line(f"Applied to {state.basis_name}: {''.join(map(notation.cycle, circuits))}")
    general = CycleAnswer(
        lines=(heading, result, determining),
        points=from_one(cycle),
        value=number(sum(values)),
        partial_sums=tuple(map(number, accumulate(values))),
        determining_vertices=from_one(starts),
        circuits=tuple(map(from_one, circuits)),
    )
    if sigma is None:
        return general

    kind, alone = terms.classify(cycle, sigma), CycleSet([cycle], sigma)
    touched, linking = sorted(alone.touches), terms.linking_points(cycle, cycle, sigma)
    circuits = [] if kind == terms.CycleClass.OUTSIDE else terms.cycle_circuits(cycle, sigma)
    twice = [pair for pair in touched if alone.touches[pair] > 1]
    lines = (
        heading,
        Line(
            f"Class: {word(kind)}" + (f", touching {notation.pairs(twice)} twice" if twice else "")
        ),
        Line(f"Touches {_numbered(touched, 'C', sigma, notation)}"),
        Line(f"Misses {_numbered(alone.untouched, 'DC', sigma, notation)}"),
        Line(f"Linking points: {notation.points(linking) or 'none'}"),
        *(Line(f"Circuit: {notation.circuit(circuit)}") for circuit in circuits),
        Line(f"Companion: {notation.cycle(terms.companion(cycle, sigma))}"),
        determining,
    )
    return replace(
        general,
        lines=lines,
        circuits=tuple(map(from_one, circuits)),
        cycle_class=word(kind),
        touched=edges_from_one(touched),
        missed=edges_from_one(alone.untouched),
        linking_points=from_one(linking),
        companion=from_one(terms.companion(cycle, sigma)),
    )


def patch_by_hand(state: State, cycles: Sequence[Sequence[int]]) -> PatchAnswer:
    sigma, matrix, notation = state.sigma, state.matrix, Notation(state.matrix)
    if sigma is None:
        raise InputError(f"There is no σ at event {state.at}, so there is nothing to patch.")
    total = matrix.total(sigma) + sum(sum(_arc_values(state, cycle)) for cycle in cycles)
    for cycle in cycles:
        if terms.classify(cycle, sigma) == terms.CycleClass.OUTSIDE:
            raise InputError(f"{notation.cycle(cycle)} is outside the paper's three classes.")
    chosen = CycleSet(cycles, sigma)
    blockers = obstacles(chosen, notation)
    outcome = f"{'Not a tour' if blockers else 'A tour'}, of value {notation.total(total)}."
    return PatchAnswer(
        lines=tuple(map(Line, (outcome, *blockers, f"{point_formula(chosen)}."))),
        value=matrix.units.number(matrix.net(total)),
        is_tour=chosen.is_tour,
        point_count=chosen.points,
        points_of_a_tour=chosen.points_of_a_tour,
        obstacles=tuple(blockers),
    )


def _arc_values(state: State, cycle: Sequence[int]) -> list[int]:
    if len(cycle) < 2 or len(set(cycle)) < len(cycle):
        raise InputError("A cycle has two or more points, each once.")
    return terms.arc_values(cycle, state.matrix.costs, state.basis)


def _numbered(pairs: Sequence[Edge], letters: str, sigma: Ints, notation: Notation) -> str:
    """Pairs, and then as the paper lists them: by number, after C for "contains" or DC."""
    numbers = [str(place) for place, pair in enumerate(terms.pairs_of(sigma), 1) if pair in pairs]
    return (
        f"{notation.pairs(pairs)}; in the paper, {letters} {', '.join(numbers)}"
        if pairs
        else "no pair"
    )

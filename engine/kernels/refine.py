"""Refine's trials and kicks. `algorithm/refine.py` says what they are for, and records them."""

from typing import Any

import numpy as np

from engine.arrays import Ints
from engine.kernels.declarations import entry, kernel
from engine.kernels.refine_cycles import try_cycle
from engine.kernels.refine_state import (
    BREADTH,
    DEPTH,
    SEARCH,
    Search,
    next_waiting,
    note,
    set_mate,
    walk_tour,
)
from engine.trace.details import CycleStatus, Refusal
from engine.trace.events import NONE
from engine.trace.kinds import Kind

_WALK = 8  # steps between the near edges of a kick
_DRAWS = 32  # A dear edge is the dearest of so many.
DICE = 4 * _DRAWS  # random numbers for one kick
_CHOSEN, _REFUSED = int(Kind.ARC_CHOSEN), int(Kind.ARC_NOT_ALLOWED)
_FOUND, _CANDIDATE = int(Kind.CYCLE_FOUND), int(CycleStatus.CANDIDATE)
_ARC_OF_D, _, _REPEAT, _POSITIVE, _PARTNER, _, _FORCED = map(int, Refusal)


def _sample(*more: Any) -> tuple[Any, ...]:
    (costs := np.zeros((1, 1), np.int64)).flags.writeable = False
    return np.zeros(1, SEARCH).view(np.recarray)[0], costs, *more


@entry(lambda: _sample(False))
def take_tour(search: Search, costs: Ints, wakes_all: bool) -> None:
    """Start from the neighbours in `mate`."""
    for point in range(search.points):
        for half in range(2):
            set_mate(search, costs, half, point, search.mate[half, point])
    while search.waiting_count and not wakes_all:
        next_waiting(search)
    walk_tour(search)


@entry(_sample)
def next_trial(search: Search, costs: Ints) -> bool:
    """Each point that waits gets a trial on either half. Returns whether the tour got better."""
    search.half = 1 - search.half
    if search.half == 0:
        search.path[0] = next_waiting(search)
    search.logged = 0
    return _trial(search, costs)


@kernel
def is_settled(search: Search) -> bool:
    return bool(search.waiting_count == 0 and search.half == 1)


@kernel
def _trial(search: Search, costs: Ints) -> bool:
    """Grow a path of σ⁻¹M⁻ depth first, while its sum stays negative, and try to close each."""
    half, start = search.half, search.path[0]
    if search.mate_cost[half, start] < search.forced_below:
        return False
    depth = 0
    search.sums[0], search.tried[0], search.taken[0], search.causes[0] = 0, 0, 0, NONE
    while depth >= 0:
        if (
            depth == DEPTH - 1
            or search.tried[depth] == search.width
            or search.taken[depth] == BREADTH[depth]
        ):
            depth -= 1
        elif _extend(search, depth):
            depth += 1
            last = search.path[depth]
            value = (
                search.sums[depth]
                + costs[last, search.mate[half, start]]
                - search.mate_cost[half, last]
            )
            if value < 0:
                cause = note(
                    search, _FOUND, _CANDIDATE, last, start, NONE, value, search.causes[depth]
                )
                search.length = depth + 1
                if try_cycle(search, costs, -value, cause):
                    return True
    return False


@kernel
def _extend(search: Search, depth: int) -> bool:
    """Try the next candidate c of the path's last point a. It leads to c's partner b."""
    a, rank = search.path[depth], search.tried[depth]
    c = search.near[a, rank]
    b = search.mate[search.half, c]
    total = search.sums[depth] + search.near_cost[a, rank] - search.mate_cost[search.half, a]
    refusal = _refusal(search, depth, b, c, total)
    # The candidates come cheapest first, so after one positive sum all are.
    search.tried[depth] = search.width if refusal == _POSITIVE else rank + 1
    step = note(
        search, _REFUSED if refusal else _CHOSEN, refusal, a, b, c, total, search.causes[depth]
    )
    if refusal:
        return False
    search.taken[depth] += 1
    search.path[depth + 1], search.sums[depth + 1], search.causes[depth + 1] = b, total, step
    search.tried[depth + 1] = search.taken[depth + 1] = 0
    return True


@kernel
def _refusal(search: Search, depth: int, b: int, c: int, total: int) -> int:
    if b == search.path[depth]:
        return _ARC_OF_D
    if total >= 0:
        return _POSITIVE
    for index in range(depth + 1):
        if search.path[index] == b:
            return _REPEAT
        if search.path[index] == c:
            return _PARTNER
    return _FORCED if search.mate_cost[search.half, b] < search.forced_below else 0


@entry(lambda: _sample(False, np.zeros(1, np.int64)))
def kick(search: Search, costs: Ints, cuts_dear: bool, dice: Ints) -> bool:
    """A double bridge: the pieces A B C D become A D C B. False if no four edges were found."""
    for half in range(2):
        for point in range(search.points):
            search.kept_mate[half, point] = search.mate[half, point]
            search.kept_mate_cost[half, point] = search.mate_cost[half, point]
    if not (_choose_dear(search, dice) if cuts_dear else _choose_near(search, dice)):
        return False
    for index in range(4):
        place, opposite = search.bridge[index], search.bridge[index ^ 2]
        before, after = search.order[place], search.order[(place + 1) % search.points]
        set_mate(search, costs, place & 1, before, search.order[(opposite + 1) % search.points])
        set_mate(search, costs, place & 1, after, search.order[opposite])
    walk_tour(search)
    return True


@kernel
def _choose_near(search: Search, dice: Ints) -> bool:
    """Walk at random from candidate to candidate, and cut an edge every few steps."""
    point, found, due = dice[0] % search.points, 0, 0
    for roll in dice[1:]:
        place = search.place[point]
        if _cost_at(search, place) < search.forced_below:
            place = (place + 1) % search.points
        if due <= 0 and _may_cut(search, place, found):
            _add_cut(search, place, found)
            found, due = found + 1, _WALK
            if found == 4:
                return True
        point, due = search.near[point, roll % search.width], due - 1
    return False


@kernel
def _choose_dear(search: Search, dice: Ints) -> bool:
    """These tend to link clusters, whose order a kick within one of them cannot change."""
    for found in range(4):
        dearest = NONE
        for roll in dice[found * _DRAWS : (found + 1) * _DRAWS]:
            place = roll % search.points
            if _may_cut(search, place, found) and (
                dearest == NONE or _cost_at(search, place) > _cost_at(search, dearest)
            ):
                dearest = place
        if dearest == NONE:
            return False
        _add_cut(search, dearest, found)
    return True


@kernel
def _cost_at(search: Search, place: int) -> int:
    """Of the edge from this place of the order to the next."""
    return int(search.mate_cost[place & 1, search.order[place]])


@kernel
def _may_cut(search: Search, place: int, found: int) -> bool:
    for index in range(found):
        if search.bridge[index] == place:
            return False
    return bool(_cost_at(search, place) >= search.forced_below)


@kernel
def _add_cut(search: Search, place: int, found: int) -> None:
    """The bridge's places stay in ascending order."""
    index = found
    while index and search.bridge[index - 1] > place:
        search.bridge[index] = search.bridge[index - 1]
        index -= 1
    search.bridge[index] = place


@entry(lambda: _sample()[:1])
def undo_kick(search: Search) -> None:
    for half in range(2):
        for point in range(search.points):
            search.mate[half, point] = search.kept_mate[half, point]
            search.mate_cost[half, point] = search.kept_mate_cost[half, point]
    walk_tour(search)


@entry(lambda: _sample(0))
def settle(search: Search, costs: Ints, most_steps: int) -> bool:
    """Make trials until no point waits. False if the steps ran out first."""
    last_step = search.steps + most_steps
    while not is_settled(search) and search.steps < last_step:
        next_trial(search, costs)
    return is_settled(search)


ENTRIES: tuple[Any, ...] = (take_tour, next_trial, settle, kick, undo_kick)

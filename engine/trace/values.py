"""What an event's `value` means. Each test takes one event's fields, or whole columns."""

from typing import Any

import numpy as np

from engine.trace.events import Branch, Cut, Kind

_TOTAL, _COST = np.zeros((2, len(Kind), 256), bool)
_TOTAL[[Kind.CYCLE_APPLIED, Kind.PATCH_APPLIED, Kind.TOUR_IMPROVED, Kind.RUN_ENDED]] = True
_TOTAL[[Kind.PHASE_STARTED, Kind.ROUND_STARTED, Kind.TREE_STARTED]] = True
_TOTAL[[Kind.BRANCH_OPENED, Kind.BRANCH_CUT]] = True
_TOTAL[Kind.BRANCH_OPENED, [Branch.PAIR, Branch.ARC]] = False
_COST[:] = True
_COST[[Kind.TRIAL_STARTED, Kind.PASS_STARTED, Kind.PIVOT_STARTED, Kind.LIMIT_REACHED]] = False
_COST[Kind.BRANCH_CUT, [Cut.WIDTH, Cut.UNTOUCHABLE, Cut.RING]] = False


def has_value(kind: Any, detail: Any) -> Any:
    """Whether it is a cost, rather than a count or nothing."""
    return _COST[kind, detail]


def is_total(kind: Any, detail: Any) -> Any:
    """Whether it is the cost of whole circuits, which are shown without the forced edges' K."""
    return _TOTAL[kind, detail]

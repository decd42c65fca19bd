"""The vocabulary of the event stream. docs/events.md says what each field holds for each kind.

The numbers of these enums are stored in traces: add members, never renumber them.
"""

from enum import IntEnum
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Ints
from engine.errors import InputError

_Member = TypeVar("_Member", bound=IntEnum)

NONE = -1  # in a field that does not apply


class Kind(IntEnum):
    ARC_CHOSEN = 0
    ENTRY_UPDATED = 1
    ARC_NOT_ALLOWED = 2
    CYCLE_FOUND = 3
    CYCLE_APPLIED = 4
    PATCH_APPLIED = 5
    TOUR_IMPROVED = 6
    BRANCH_OPENED = 7
    BRANCH_CUT = 8
    PHASE_STARTED = 9
    ROUND_STARTED = 10
    MATCHING_CHOSEN = 11
    TRIAL_STARTED = 12
    TABLE_STARTED = 13
    PASS_STARTED = 14
    PIVOT_STARTED = 15
    TREE_STARTED = 16
    LIMIT_REACHED = 17
    RUN_ENDED = 18


# The first kinds are contiguous so that one comparison picks them out of a column.
LAST_WRITE = Kind.ENTRY_UPDATED  # Up to here, an event puts a path into W and P.
LAST_ARC = Kind.ARC_NOT_ALLOWED  # Up to here, `link` is an event rather than a list of points.
LAST_STEP = Kind.CYCLE_FOUND  # Up to here, an event extends the path of its cause.


class Refusal(IntEnum):
    """Why an arc is not allowed. 0 stands for an allowed arc."""

    ARC_OF_D = 1
    SYMMETRIC = 2
    REPEAT = 3
    POSITIVE = 4
    PARTNER = 5
    HANDED_OVER = 6


class CycleStatus(IntEnum):
    """What became of a cycle that was found."""

    CANDIDATE = 0  # in Phases 1 and 2, which keep no catalogue
    NEW = 1
    KNOWN = 2
    NO_ROOM = 3  # in a full catalogue


KEPT = frozenset({CycleStatus.CANDIDATE, CycleStatus.NEW})  # These have their points stored.


class Layer(IntEnum):
    """Which table a search fills. The first three match `CycleClass`."""

    ACCEPTABLE = 0
    UNLINKED = 1
    LINKED = 2
    NEGATIVE = 3


class TreeKind(IntEnum):
    RING = 0
    PAIRWISE = 1
    CYCLES = 2
    EXCHANGE = 3
    EXHAUSTIVE = 4


class Branch(IntEnum):
    """What a node adds to its branch."""

    PIECE = 0
    JOIN = 1
    CYCLE = 2
    EXCHANGE = 3
    PAIR = 4
    ARC = 5


class Cut(IntEnum):
    DOMINATED = 0
    WIDTH = 1
    DEARER = 2
    UNTOUCHABLE = 3
    RING = 4
    BOUND = 5
    FALLS_APART = 6
    NO_BETTER = 7
    HALF_TOO_DEAR = 8


class Limit(IntEnum):
    EVENT_BUDGET = 0
    TABLE_PASSES = 1
    CATALOGUE_SIZE = 2
    TREE_NODES = 3
    RING_WIDTH = 4
    EXHAUSTIVE_NODES = 5
    EXCHANGE_CYCLES = 6


class Ending(IntEnum):
    FINISHED = 0
    PROVEN = 1
    STOPPED = 2
    TIME_LIMIT = 3
    BUDGET = 4


# The enum that a kind's `detail` field holds.
DETAILS: dict[Kind, type[IntEnum]] = {
    Kind.ARC_NOT_ALLOWED: Refusal,
    Kind.CYCLE_FOUND: CycleStatus,
    Kind.BRANCH_OPENED: Branch,
    Kind.BRANCH_CUT: Cut,
    Kind.TABLE_STARTED: Layer,
    Kind.TREE_STARTED: TreeKind,
    Kind.LIMIT_REACHED: Limit,
    Kind.RUN_ENDED: Ending,
}

FIELDS = np.dtype(
    [
        ("kind", "u1"),
        ("detail", "u1"),
        ("row", "<i2"),
        ("col", "<i2"),
        ("via", "<i2"),
        ("value", "<i8"),
        ("cause", "<i4"),
        ("link", "<i4"),
    ]
)
FIELD_NAMES = FIELDS.names or ()


class Record(NamedTuple):
    """One event as it is stored: points count from 0 and values are the working integers."""

    id: int
    kind: Kind
    detail: int
    row: int
    col: int
    via: int
    value: int
    cause: int
    link: int


class Batch(NamedTuple):
    """Consecutive events, and the lists of points that they add to the side array."""

    events: NDArray[Any]
    points: Ints
    lengths: Ints


def word(member: IntEnum) -> str:
    """An enum member as JSON and the command line spell it."""
    return member.name.lower()


def member(members: type[_Member], name: str, what: str) -> _Member:
    """Undoes `word`."""
    if name.upper() not in members.__members__:
        raise InputError(f"Unknown {what} {name!r}. Choose from {', '.join(map(word, members))}.")
    return members[name.upper()]

"""What an event's `detail` field can hold. Traces store these numbers, so never change one."""

from enum import IntEnum
from itertools import pairwise
from typing import TypeVar

from engine.errors import InputError

_Member = TypeVar("_Member", bound=IntEnum)


class Refusal(IntEnum):
    """Why an arc is not allowed. 0 stands for an allowed arc."""

    ARC_OF_D = 1
    SYMMETRIC = 2
    REPEAT = 3
    POSITIVE = 4
    PARTNER = 5
    HANDED_OVER = 6
    FORCED = 7


class CycleStatus(IntEnum):
    """What became of a cycle that was found."""

    CANDIDATE = 0  # in Phases 1 and 2, which keep no catalogue
    NEW = 1
    KNOWN = 2
    NO_ROOM = 3  # in a full catalogue


KEPT = frozenset({CycleStatus.CANDIDATE, CycleStatus.NEW})  # These have their points stored.


class Layer(IntEnum):
    """Which table a search fills."""

    ACCEPTABLE = 0
    UNLINKED = 1
    LINKED = 2
    NEGATIVE = 3


# Phase 3's tables in the order in which they are filled, one for each class of cycle.
CLASS_LAYERS = (Layer.ACCEPTABLE, Layer.UNLINKED, Layer.LINKED)
HANDS_OVER_TO = dict(pairwise(CLASS_LAYERS))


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


class Kick(IntEnum):
    """A double bridge on four near edges or four dear ones, or a piece turned round."""

    NEAR = 0
    DEAR = 1
    TURN = 2


class Drop(IntEnum):
    """Why a negative cycle on a half gives no better tour."""

    MANY_CIRCUITS = 0
    LARGE_CIRCUITS = 1  # Saved traces may hold it, though circuits of any size are now patched.
    DEAR_JOIN = 2


class Choice(IntEnum):
    """What the user took instead."""

    CYCLE = 0
    JOIN = 1
    RING = 2
    PAIRWISE = 3
    HALF = 4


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


def word(member: IntEnum) -> str:
    """An enum member as JSON and the command line spell it."""
    return member.name.lower()


def member(members: type[_Member], name: str, what: str) -> _Member:
    """Undoes `word`."""
    if name.upper() not in members.__members__:
        raise InputError(f"Unknown {what} {name!r}. Choose from {', '.join(map(word, members))}.")
    return members[name.upper()]

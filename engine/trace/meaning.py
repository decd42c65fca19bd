"""The terms in which a kind of event is declared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import Any


class Holds(Enum):
    """What `row`, `col` or `via` holds."""

    NOTHING = auto()
    POINT = auto()
    MAYBE_POINT = auto()
    RANK = auto()  # a column of MIN(M)


class Value(Enum):
    NOTHING = auto()
    COUNT = auto()
    COST = auto()
    TOTAL = auto()  # the cost of whole circuits, which is shown without the forced edges' K


class LinkTo(Enum):
    """What `link` leads to. All but the first two are lists of points in the side array."""

    NOTHING = auto()
    EARLIER_WRITE = auto()  # the event that held the cell before, if any did
    CYCLE = auto()
    JOIN = auto()  # a b c d: {a, b} and {c, d} go, and {a, c} and {b, d} come
    CIRCUITS = auto()  # successors
    TOUR = auto()  # successors in one circuit
    MATCHING = auto()  # partners
    PATCH = auto()  # the edges removed, as many added, then the result's successors


class Step(Enum):
    """What an event does to the path of its cause. The path starts at its first step's `row`."""

    NONE = auto()
    EXTENDS = auto()  # The path goes on to `col`, and later steps may build on it.
    REFUSED = auto()  # It would have gone on to `col`.
    CLOSES = auto()  # It returns to its start.


@dataclass(frozen=True, kw_only=True)
class Meaning:
    """What one kind's fields hold, and what its events do.

    `title`, `sentence` and `plain` are templates, which templates.py fills in. A kind whose
    wording takes more than a template has a function in sentences.py or plain.py instead.
    """

    details: type[IntEnum] | None = None
    row: Holds = Holds.NOTHING
    col: Holds = Holds.NOTHING
    via: Holds = Holds.NOTHING
    value: Value = Value.NOTHING
    link: LinkTo = LinkTo.NOTHING
    step: Step = Step.NONE
    writes_table: bool = False  # W[row, col] = value, and P[row, col] = via
    in_pivot: bool = False  # In a table search, `via` is the pivot.
    in_tree: bool = False  # Its cause may be a node of a search tree.
    gives_reason: bool = False  # The detail says why something was refused or cut.
    changes_circuits: bool = False
    level: int | None = None  # in the outline, from 0
    opens_span: bool = False  # which lasts until the next one of its level or above opens
    title: str = ""  # in the outline
    sentence: str = ""
    plain: str = ""  # the sentence without the paper's notation; a step needs none
    # For some details, the fields above that differ.
    exceptions: Mapping[IntEnum, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def is_step(self) -> bool:
        return self.step is not Step.NONE

    @property
    def is_arc(self) -> bool:
        """A step that leaves its path open."""
        return self.step in (Step.EXTENDS, Step.REFUSED)

    @property
    def has_cost(self) -> bool:
        return self.value in (Value.COST, Value.TOTAL)

    @property
    def has_list(self) -> bool:
        return self.link not in (LinkTo.NOTHING, LinkTo.EARLIER_WRITE)

    @property
    def lists_points(self) -> bool:
        """Whether its list names a few points, rather than the successors of all."""
        return self.link in (LinkTo.CYCLE, LinkTo.JOIN)

    def names_point(self, field: str) -> bool:
        return getattr(self, field) in (Holds.POINT, Holds.MAYBE_POINT)

"""How a file is to be read, and how it was."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from engine.errors import InputError
from engine.options import choose


class Form(StrEnum):
    MATRIX = "matrix"
    POINTS = "points"
    LATLON = "latlon"
    LONLAT = "lonlat"
    EDGES = "edges"
    ARCS = "arcs"


class Labels(StrEnum):
    NONE = "none"
    ACROSS = "across"
    DOWN = "down"
    BOTH = "both"


class Symmetrize(StrEnum):
    NO = "no"
    LOWER = "lower"
    UPPER = "upper"
    MIN = "min"
    MAX = "max"


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Use(StrEnum):
    """What a reading makes of a cell. The user can give a column any of those in `COLUMN_USES`."""

    UNEXPLAINED = "unexplained"  # left out, and it might matter
    IGNORE = "ignore"  # left out, and it cannot
    HEADER = "header"
    NAME = "name"
    COST = "cost"
    FROM = "from"
    TO = "to"
    X = "x"
    Y = "y"
    Z = "z"
    LAT = "lat"
    LON = "lon"


COLUMN_USES = [use for use in Use if use not in (Use.UNEXPLAINED, Use.HEADER)]
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}

CHOICES: dict[str, type[StrEnum]] = {
    "form": Form,
    "labels": Labels,
    "symmetrize": Symmetrize,
    "decimal": Decimal,
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """Choices that override what the reader would work out. None leaves one to the reader.

    `sheet` names a workbook's sheet, or one of several matrices in a JSON file. `column` names
    the costs in a list of edges, by header or number. `columns` does so for any role, as in
    "from=2,to=3,cost=km" or {"x": "east", "y": 3}. `no_edge` is the cell that stands for no edge.
    """

    form: Form | None = None
    labels: Labels | None = None
    sheet: str | None = None
    column: str | None = None
    symmetrize: Symmetrize | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    separator: str | None = None
    columns: str | Mapping[str, str | int] | None = field(default=None, hash=False)
    no_edge: str | float | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, choose(choices, getattr(self, name), name))
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"Unknown encoding {self.encoding!r}.") from None
        if self.separator is not None:
            separator = SEPARATORS.get(self.separator, self.separator.replace("\\t", "\t"))
            if len(separator) != 1 or separator in '"\r\n':
                raise InputError(
                    f"A separator is one character, or one of {', '.join(SEPARATORS)}."
                )
            object.__setattr__(self, "separator", separator)
        self.column_uses()

    def column_uses(self) -> list[tuple[Use, str]]:
        """Each role that the user has given a column, with its header or number."""
        if isinstance(self.columns, str):
            pairs = [
                part.partition("=")[::2] for part in re.split(r",(?=\s*\w+\s*=)", self.columns)
            ]
        else:
            pairs = [(role, str(column)) for role, column in (self.columns or {}).items()]
        uses = [] if self.column is None else [(Use.COST, str(self.column))]
        for role, column in pairs:
            role = {"latitude": "lat", "longitude": "lon"}.get(role := role.strip().lower(), role)
            if role not in COLUMN_USES or not column.strip():
                raise InputError(
                    f"Give columns as ROLE=COLUMN, with roles from {', '.join(COLUMN_USES)}."
                )
            uses.append((Use(role), column.strip()))
        return uses


class CellsAsRead(NamedTuple):
    """The first of the user's own cells, and what became of each."""

    texts: list[list[str]]
    uses: list[list[Use]]
    lines: list[int]
    first_column: int  # its number in the file


@dataclass
class Report:
    """What a reader assumed. A doubt is a note about which the user should be asked."""

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    cells: CellsAsRead | None = None
    is_asymmetric: bool = False

    def absorb(self, other: "Report") -> None:
        self.notes += other.notes
        self.doubts += other.doubts
        self.cells = other.cells or self.cells
        self.is_asymmetric |= other.is_asymmetric

    @property
    def could_be_read_otherwise(self) -> bool:
        return bool(self.cells or self.sheets or self.is_asymmetric)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def doubt(self, text: str, choice: str = "") -> None:
        """`choice` is the field of `Reading` that changes the outcome."""
        self.doubts.append(text)
        self.notes.append(text + (f" To change that, use --{choice}." if choice else ""))

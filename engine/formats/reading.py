"""How a file is to be read, and how it was."""

from dataclasses import dataclass, field
from enum import StrEnum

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
    the costs in a list of edges, by header or number.
    """

    form: Form | None = None
    labels: Labels | None = None
    sheet: str | None = None
    column: str | None = None
    symmetrize: Symmetrize | None = None
    decimal: Decimal | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, choose(choices, getattr(self, name), name))
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"Unknown encoding {self.encoding!r}.") from None


@dataclass
class Report:
    """What a reader assumed. A doubt is a note about which the user should be asked."""

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    first_rows: list[list[str]] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def doubt(self, text: str, choice: str = "") -> None:
        """`choice` is the field of `Reading` that changes the outcome."""
        self.doubts.append(text)
        self.notes.append(text + (f" To change that, use --{choice}." if choice else ""))

"""A table found in a document, and the place where it was found."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any

from engine.formats.containers.documents.fields import as_label, is_list_of, is_row, means
from engine.formats.reading import Form
from engine.formats.sheet import Cell, Sheet

CORNER = "from \\ to"
_LABEL_KEYS = ("labels", "names", "index", "cities", "nodes", "ids", "origin_addresses")


class Rank(IntEnum):
    """Only the tables of the best rank that a document has are offered."""

    COSTS = auto()
    LIST = auto()
    UNLIKELY = auto()


@dataclass(frozen=True)
class Found:
    path: str
    sheet: Sheet
    rank: Rank


@dataclass(frozen=True)
class Node:
    """A value in a document. `siblings` is the dict that holds it under `key`, if one does."""

    value: Any
    path: str
    key: str
    siblings: dict[str, Any]

    def below(self, key: str) -> str:
        return f"{self.path}.{key}".lstrip(".")

    def names(self, count: int) -> list[str]:
        """The names in a list beside this value, if one is of the right length."""
        lists = {k: v for k, v in self.siblings.items() if is_row(v) and len(v) == count}
        words = [k for k, v in lists.items() if is_list_of(str, v) and len(set(v)) == count]
        keys = [key for key in _LABEL_KEYS if key in lists]
        keys += [key for key in words if means(key, "name") or len(words) == 1]
        names = lists[keys[0]] if keys else []
        return [as_label(name) or str(number) for number, name in enumerate(names, 1)]


def table(
    rows: Sequence[Sequence[Cell]],
    header: Sequence[str] = (),
    down: Sequence[str] = (),
    form: Form | None = None,
) -> Sheet:
    """The rows are numbered as in the document, where the header is not one of them."""
    if down:
        rows = [[as_label(label), *row] for label, row in zip(down, rows, strict=True)]
    if not header:
        return Sheet(rows, range(1, len(rows) + 1), "Row", form=form)
    return Sheet([list(map(as_label, header)), *rows], range(len(rows) + 1), "Row", form=form)


def matrix(
    rows: Sequence[Sequence[Cell]], names: Sequence[str], form: Form | None = Form.MATRIX
) -> Sheet:
    return table(rows, [CORNER, *names] if names else [], names, form)

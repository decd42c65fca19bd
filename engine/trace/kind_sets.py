"""Questions to the table of kinds, asked of whole columns at once."""

from collections.abc import Callable, Iterator

import numpy as np

from engine.arrays import Bools, Ints
from engine.trace.kinds import Kind
from engine.trace.meaning import LinkTo, Meaning, Step, Value


class KindSet:
    """The events whose meaning passes a test. It iterates over the kinds that always do."""

    def __init__(self, test: Callable[[Meaning], bool]) -> None:
        self._whole: list[Kind] = []
        self._partly: list[tuple[int, int]] = []  # a kind with one of its details
        for kind in Kind:
            details = [int(detail) for detail in kind.meaning.details or [0]]
            passing = [detail for detail in details if test(kind.meaning_of(detail))]
            if passing == details:
                self._whole.append(kind)
            else:
                self._partly += [(kind.value, detail) for detail in passing]
        self.codes = frozenset(map(int, self._whole))

    def __iter__(self) -> Iterator[Kind]:
        return iter(self._whole)

    def mask(self, kinds: Ints, details: Ints | None = None) -> Bools:
        """`details` is needed only if the answer depends on them."""
        # Comparing bytes is so much faster than looking them up that a dozen comparisons still win.
        mask = np.zeros(len(kinds), bool)
        for code in self.codes:
            mask |= kinds == code
        for code, detail in self._partly:
            assert details is not None
            mask |= (kinds == code) & (details == detail)
        return mask


STEPS = KindSet(lambda meaning: meaning.is_step)
EXTENSIONS = KindSet(lambda meaning: meaning.step is Step.EXTENDS)
WRITES = KindSet(lambda meaning: meaning.writes_table)
COSTS = KindSet(lambda meaning: meaning.has_cost)
TOTALS = KindSet(lambda meaning: meaning.value is Value.TOTAL)
CHANGES = KindSet(lambda meaning: meaning.changes_circuits)
OPENERS = KindSet(lambda meaning: meaning.opens_span)
PATCHES = KindSet(lambda meaning: meaning.link is LinkTo.PATCH)
WITH_LISTS = KindSet(lambda meaning: meaning.has_list)

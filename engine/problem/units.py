"""Between the user's costs and the exact integers that the algorithm adds."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import FINITE_LIMIT, Floats

_SHOWN_DIGITS, _DOUBLE_DIGITS = 7, 15
_ALL_DIGITS_COUNT = 1e12  # From here on, a double's last digits are no longer far below a unit.


@dataclass(frozen=True)
class Units:
    """An integer v stands for v / 10**decimals, after whole multiples of K are set aside.

    K is the penalty that forces or forbids an edge: larger than any sum of real costs, so the two
    parts of a value never mix. It is 0 in a problem that needs none. H stands in the same way for
    each cost of `huge_from` or more, and K outweighs it. `exact` is about the other costs.
    """

    decimals: int
    k: int
    exact: bool
    digits: int  # of a typical cost, before the decimal point
    h: int = 0
    huge_from: float | None = None
    is_coarse: bool = False  # The rounding is large enough to see.

    def check(self, costs: Floats, *, needs_k: bool) -> None:
        """For units that were read from a file."""
        sane = all(type(part) is int for part in (self.decimals, self.k, self.digits, self.h))
        sane = sane and 0 <= self.h < FINITE_LIMIT and (self.h > 0) == (self.huge_from is not None)
        sane = sane and abs(self.decimals) < 200 and abs(self.digits) < 200
        largest = np.abs(costs[costs < (self.huge_from or math.inf)]).max(initial=0.0)
        if (
            not sane
            or not 0 <= self.k < FINITE_LIMIT
            or (self.k > 0) != needs_k
            or largest * 10.0**self.decimals >= FINITE_LIMIT
        ):
            raise ValueError("the units do not fit the costs")

    def split(self, value: int) -> tuple[int, int]:
        """How many K a value holds, and what is left."""
        count = (value + self.k // 2) // self.k if self.k else 0
        return count, value - count * self.k

    def split_huge(self, value: int) -> tuple[int, int]:
        """How many H a value without K holds, and what is left."""
        count = (value + self.h // 2) // self.h if self.h else 0
        return count, value - count * self.h

    def total(self, value: int) -> int | float:
        """As `number`, but with each H at the least that it stands for."""
        count, _ = self.split_huge(self.split(value)[1])
        if not count:
            return self.number(value)
        return tidy(count * (self.huge_from or 0) + self.number(value - count * self.h))

    def number(self, value: int) -> int | float:
        """The value in the user's units, with K and H at their numeric sizes."""
        if abs(value) >= FINITE_LIMIT:
            return math.inf
        if self.decimals <= 0:
            return value * int(10**-self.decimals)
        return value / int(10**self.decimals)

    def scaled(self, number: float) -> int:
        """Undoes `number`."""
        return round(number * 10.0**self.decimals)

    def written(self, cost: float, significant: int = _SHOWN_DIGITS) -> str:
        """One of the user's own costs, or a sum of them, for people."""
        if math.isinf(cost):
            return "∞"
        own = digits_of(abs(cost) or 1)
        return _trimmed(cost, min(significant - min(self.digits, own), _DOUBLE_DIGITS - own))

    def text(self, value: int, significant: int = _SHOWN_DIGITS) -> str:
        """The value for people, such as 12.5, -K+3 or ∞."""
        if abs(value) >= FINITE_LIMIT:
            return "∞"
        forcing, rest = self.split(int(value))
        huge, rest = self.split_huge(rest)
        shown = min(self.decimals, significant - self.digits)
        plain = str(self.number(rest)) if self.decimals <= 0 else _trimmed(self.number(rest), shown)
        terms = [
            _multiple(forcing, "K"),
            _multiple(huge, "H"),
            plain * (bool(rest) or not (forcing or huge)),
        ]
        return "+".join(filter(None, terms)).replace("+-", "-")


def _multiple(count: int, symbol: str) -> str:
    return {0: "", 1: symbol, -1: f"-{symbol}"}.get(count, f"{count}{symbol}")


def digits_of(number: float) -> int:
    return max(math.floor(math.log10(number)) + 1, -100)


def _trimmed(number: float, decimals: int) -> str:
    text = f"{number:.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def tidy(number: float) -> int | float:
    """A total without the noise of adding doubles, and whole when it is whole."""
    if math.isinf(number):
        return number
    if number == int(number):
        return int(number)
    return float(f"{number:.15g}") if abs(number) < _ALL_DIGITS_COUNT else round(number, 3)

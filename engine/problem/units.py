"""Between the user's costs and the exact integers that the algorithm adds."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import FINITE_LIMIT, Floats

_MOST_DIGITS = 12  # Beyond these, a double's last digits are noise.


@dataclass(frozen=True)
class Units:
    """An integer v stands for v / 10**decimals, after whole multiples of K are set aside.

    K is the penalty that forces or forbids an edge: larger than any sum of real costs, so the two
    parts of a value never mix. It is 0 in a problem that needs none.
    """

    decimals: int
    k: int
    exact: bool
    digits: int  # of a typical cost, before the decimal point

    @classmethod
    def fit(cls, costs: Floats, size: int, *, needs_k: bool) -> "Units":
        """The fewest decimals that keep `costs` exact, within what 64-bit sums can hold."""
        values = np.unique(np.abs(costs[np.isfinite(costs)]))
        largest = float(values.max(initial=0.0)) or 1.0
        room = FINITE_LIMIT // (4 * size * (16 * size if needs_k else 1))
        # A few huge costs must not use up the precision of the ordinary ones.
        positive = values[values > 0]
        digits = _digits(float(positive[(len(positive) - 1) // 2]) if len(positive) else 1.0)
        most = min(_digits(room) - 1 - _digits(largest), max(_MOST_DIGITS - digits, 0))
        for decimals in range(min(0, most), most + 1):
            scaled = values * 10.0**decimals
            exact = bool((np.abs(scaled - np.rint(scaled)) <= 1e-15 * scaled).all())
            if exact:
                break
        k = 16 * size * math.ceil(largest * 10.0**decimals) if needs_k else 0
        return cls(decimals, k, exact, digits)

    def check(self, costs: Floats, *, needs_k: bool) -> None:
        """For units that were read from a file."""
        sane = all(type(part) is int for part in (self.decimals, self.k, self.digits))
        sane = sane and abs(self.decimals) < 200 and abs(self.digits) < 200
        largest = np.abs(costs[np.isfinite(costs)]).max(initial=0.0)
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

    def number(self, value: int) -> int | float:
        """The value in the user's units, with K at its numeric size."""
        if abs(value) >= FINITE_LIMIT:
            return math.inf
        if self.decimals <= 0:
            return value * int(10**-self.decimals)
        return value / int(10**self.decimals)

    def scaled(self, number: float) -> int:
        """Undoes `number`."""
        return round(number * 10.0**self.decimals)

    def written(self, cost: float) -> str:
        """One of the user's own costs, or a sum of them, for people."""
        return self.text(self.scaled(cost))

    def text(self, value: int, significant: int = 7) -> str:
        """The value for people, such as 12.5, -K+3 or ∞."""
        if abs(value) >= FINITE_LIMIT:
            return "∞"
        count, rest = self.split(int(value))
        shown = min(self.decimals, significant - self.digits)
        plain = str(self.number(rest)) if self.decimals <= 0 else _trimmed(self.number(rest), shown)
        if not count:
            return plain
        symbol = {1: "K", -1: "-K"}.get(count, f"{count}K")
        return symbol if not rest else symbol + ("" if plain[0] == "-" else "+") + plain


def _digits(number: float) -> int:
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
    return float(f"{number:.15g}")

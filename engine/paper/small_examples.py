"""Examples 1 and 2, which need no matrix."""

import math
import re
from decimal import Decimal
from itertools import accumulate, permutations
from typing import NamedTuple

from engine.errors import InputError
from engine.paper.remarks import Remark
from engine.terms.cycles import determining_places

EXAMPLE1 = "-7 -10 1 2 -7 4 -9 11 -2 -1 -4 -4 -8 9 9 21 1 -2 -1 -3 -3 -12 6 2 3"
EXAMPLE2 = {(1, 3): 5, (3, 7): -2, (1, 7): 25, (1, 10): 7, (7, 10): -5}
_MOST_WEIGHTS = 200


class Sums(NamedTuple):
    """`running` starts at the first weight, and `starts` are the determining vertices, from 0."""

    running: list[Decimal]
    starts: list[int]
    remarks: list[Remark]


def partial_sums(text: str) -> Sums:
    """Theorem 1 on a cycle's weights, as a user types them.

    >>> [start + 1 for start in partial_sums(EXAMPLE1).starts]
    [18, 19, 20]
    >>> partial_sums("1,5 -2,5").running[-1]
    Decimal('-1.0')
    """
    weights = _weights(text)
    scale = 10 ** max(-int(weight.as_tuple().exponent) for weight in weights)
    total, whole = sum(weights), [int(weight * scale) for weight in weights]
    starts = determining_places(whole)
    remarks = [
        Remark(f"The total is {total}. Determining vertices: {_listed(starts)}.", heading=True),
        Remark(f"From each of them no partial sum is above {max(total, 0)}."),
    ]
    turned = weights[starts[0] :] + weights[: starts[0]]
    remarks.append(
        Remark(f"From {starts[0] + 1}: {', '.join(map(str, accumulate(turned)))}", depth=1)
    )
    if total > 0:
        rising = _listed(determining_places([-weight for weight in whole]))
        remarks.append(Remark(f"No partial sum is below 0 from {rising} (Corollary 2)."))
    return Sums(list(accumulate(weights)), starts, remarks)


def example2() -> list[Remark]:
    """Floyd–Warshall's pivots, worked on the five distances that the example gives."""
    known, points = dict(EXAMPLE2), sorted({point for pair in EXAMPLE2 for point in pair})
    remarks = [Remark(", ".join(f"d({i},{k}) = {value}" for (i, k), value in known.items()))]
    for j in points:
        steps = [(i, k) for i, k in permutations(points, 2) if {(i, j), (j, k)} <= known.keys()]
        remarks += [Remark(f"Pivot j = {j}", heading=True)] * bool(steps)
        for i, k in steps:
            old, new = known.get((i, k), math.inf), known[i, j] + known[j, k]
            text = f"d({i},{j}) + d({j},{k}) = {known[i, j]} + ({known[j, k]}) = {new}"
            outcome = "is new" if math.isinf(old) else f"was {old}"
            known[i, k] = int(min(old, new))
            remarks.append(Remark(f"{text}, so d({i},{k}) = {known[i, k]}. It {outcome}.", depth=1))
    return remarks


def _weights(text: str) -> list[Decimal]:
    if re.search(r"\d\s+[-+−–]?\d", text):  # Spaces part the numbers, so 1,5 is one.
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    words = re.findall(r"[^\s,;()\[\]]+", re.sub("[−–]", "-", text))
    for word in words:
        if not re.fullmatch(r"[+-]?(\d{1,12}(\.\d{1,9})?|\.\d{1,9})", word):
            raise InputError(f"{word[:20]!r} is not a number such as -7 or 2.5.")
    if not 0 < len(words) <= _MOST_WEIGHTS:
        raise InputError(f"Type from 1 to {_MOST_WEIGHTS} weights, with spaces between them.")
    return list(map(Decimal, words))


def _listed(places: list[int]) -> str:
    return ", ".join(str(place + 1) for place in places)

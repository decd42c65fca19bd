"""What is known about a problem, whichever run or audit found it out."""

import math
from dataclasses import dataclass, replace

from engine.arrays import Ints
from engine.problem.working import WorkingMatrix

THE_AUDIT, GIVEN = "the audit", "the tour that you gave"


@dataclass(frozen=True, eq=False)
class Knowledge:
    """Values are working integers without K, and `tour` is the best known, as successors.

    `lower` is proven, and infinite if there is no tour. The cheapest `circuits` and `matching` are
    None until an audit has solved them. A source is a phrase such as "the audit".
    """

    lower: float = -math.inf
    tour: Ints | None = None
    circuits: int | None = None
    matching: int | None = None
    audited: bool = False
    lower_source: str = THE_AUDIT
    tour_source: str = THE_AUDIT

    def with_news(self, news: "Knowledge", matrix: WorkingMatrix) -> "Knowledge":
        """The better of each part, and the older of equals. It is `self` if nothing is new."""
        known = self
        if news.tour is not None and (
            self.tour is None or matrix.measure(news.tour) < matrix.measure(self.tour)
        ):
            known = replace(known, tour=news.tour, tour_source=news.tour_source)
        if news.lower > self.lower:
            known = replace(known, lower=news.lower, lower_source=news.lower_source)
        if news.circuits is not None and self.circuits is None:
            known = replace(known, circuits=news.circuits)
        if news.matching is not None and self.matching is None:
            known = replace(known, matching=news.matching)
        return replace(known, audited=True) if news.audited and not self.audited else known

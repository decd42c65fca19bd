"""What the names of columns mean."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.formats.reading import Use

_MEANINGS = {
    Use.LAT: r"lat|latit\w*|breite\w*|szeroko\w*|широта|enlem",
    Use.LON: r"lon|lng|long|longit\w*|l(ä|ae)nge\w*|d[łl]ugo\w*|долгота|boylam",
    Use.X: r"x|xcoord\w*|coordx|xpos|posx|east|easting|ost|rechtswert",
    Use.Y: r"y|ycoord\w*|coordy|ypos|posy|north|northing|nord|hochwert",
    Use.Z: r"z|zcoord\w*|coordz",
    Use.FROM: r"from|source|src|orig\w*|start|tail|input|von|desde|départ|u|i",
    Use.TO: r"to|target|dst|dest\w*|end|head|nach|ziel|hasta|arrivée|v|j",
    Use.COST: r"cost\w*|weight|dist\w*|length|duration|time|min|mins|minutes|seconds|hours|"
    r"km|miles|met(er|re)s|price|value|entfernung|kosten|dauer|peso|w|d|c",
    Use.NAME: r"name|nom|nombre|nome|label|city|town|place|capital|stadt|ort|ciudad|ville",
}
_LITTLE_WORDS = {"and", "the", "of", "for", "with", "our", "all", "between"}
_INDEX = r"id|fid|no|nr|num|number|index|idx|row|unnamed|objectid"
_FIRST_AND_SECOND = ((["1"], ["2"]), (["a"], ["b"]), (["0"], ["1"]))


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).lower())


def says(name: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words_of(name)[:4])


def columns_for(header: Sequence[str], use: Use) -> list[int]:
    found = [column for column, name in enumerate(header) if says(name, _MEANINGS[use])]
    if use in (Use.FROM, Use.TO):  # Not origin_lat, nor distance_to_depot.
        others = "|".join(_MEANINGS[each] for each in (Use.LAT, Use.LON, Use.X, Use.Y, Use.COST))
        return [column for column in found if not says(header[column], others)]
    return found


def find_pair(header: Sequence[str], first: Use, second: Use) -> tuple[int, int] | None:
    firsts, seconds = columns_for(header, first), columns_for(header, second)
    a, b = (
        [c for c in own if c not in other] for own, other in ((firsts, seconds), (seconds, firsts))
    )
    return (a[0], b[0]) if a and b else None


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """From and to, or two such as city1 and city2."""
    if pair := find_pair(header, Use.FROM, Use.TO):
        return pair
    for column, (first, second) in enumerate(pairwise(map(words_of, header[:12]))):
        is_pair = first[:-1] == second[:-1] and (first[-1:], second[-1:]) in _FIRST_AND_SECOND
        of_a_series = sum(words_of(name)[:-1] == first[:-1] for name in header[:12]) > 2
        if (
            is_pair
            and not of_a_series
            and says(
                " ".join(first[:-1]),
                rf"{_MEANINGS[Use.NAME]}|node|vertex|(way)?point|stop|var|id|location|site",
            )
        ):
            return column, column + 1
    return None


def is_prose(words: Sequence[str]) -> bool:
    """A title that spaces have cut into cells."""
    return not _LITTLE_WORDS.isdisjoint(map(str.lower, words))


def names_coordinates(header: Sequence[str]) -> bool:
    return not is_prose(header) and bool(
        find_pair(header, Use.LAT, Use.LON) or find_pair(header, Use.X, Use.Y)
    )


def names_a_list(header: Sequence[str]) -> bool:
    return names_coordinates(header) or (named_ends(header) is not None and not is_prose(header))


def is_index_name(name: str) -> bool:
    return not words_of(name) or says(name, _INDEX)

"""Reading and extending the paths of `algorithm/path_pool.py`."""

from typing import NamedTuple

from engine.arrays import Ints
from engine.kernels.compiler import kernel

PIECE = 32  # points, which fill one line of the processor's cache


class Paths(NamedTuple):
    """A row holds a path's length and its last piece. `before` is the row of all but that piece."""

    lengths: Ints
    pieces: Ints
    before: Ints


@kernel
def extend(paths: Paths, prefix: int, point: int, row: int) -> None:
    """Write into `row` the path of `prefix` followed by `point`."""
    used = paths.lengths[prefix] % PIECE
    for place in range(used):
        paths.pieces[row, place] = paths.pieces[prefix, place]
    paths.pieces[row, used] = point
    paths.before[row] = paths.before[prefix] if used else prefix
    paths.lengths[row] = paths.lengths[prefix] + 1


@kernel
def read(paths: Paths, row: int, points: Ints) -> int:
    """Write a path at the start of `points`, and return its length."""
    length = end = int(paths.lengths[row])
    while end:
        start = (end - 1) // PIECE * PIECE
        for place in range(end - start):
            points[start + place] = paths.pieces[row, place]
        end, row = start, paths.before[row]
    return length

"""Which problems are worth compiling for."""

from collections.abc import Callable
from typing import Any, TypeVar

from engine.kernels.compiler import compiled

# Up to here a whole run, uncompiled, takes about as long as loading numba does, or less.
LARGEST_UNCOMPILED = 24

_Kernel = TypeVar("_Kernel", bound=Callable[..., Any])


def for_size(function: _Kernel, size: int, checkpoint: Callable[[], object]) -> _Kernel:
    """An entry as plain Python for a small working matrix, and compiled for a larger one."""
    return function if size <= LARGEST_UNCOMPILED else compiled(function, checkpoint)

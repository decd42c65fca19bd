"""Compiles kernels with numba, once for each machine. Nothing imports numba until then.

The compiler cannot be interrupted, so a process of its own fills the cache while the run listens
for Stop. numba notices a change only in an entry's own file, so the cache is named for them all.
"""

import hashlib
import importlib
import logging
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from itertools import chain, repeat
from pathlib import Path
from typing import Any, TypeVar, cast

from platformdirs import user_cache_path

from engine.callbacks import NOTICES

_COMPILING = "Compiling the search, which takes 10 to 20 seconds, once on this machine."
_POLL_SECONDS = 0.02

_notice_levels = chain([logging.WARNING], repeat(logging.INFO))  # A terminal is told once.

_Kernel = TypeVar("_Kernel", bound=Callable[..., Any])
_Sample = Callable[[], tuple[Any, ...]]
_unregistered: list[Callable[..., Any]] = []
_entries: dict[Callable[..., Any], _Sample] = {}
_compiled: dict[Callable[..., Any], Any] = {}


def kernel(function: _Kernel) -> _Kernel:
    """Other kernels may call this function."""
    _unregistered.append(function)
    return function


def entry(sample: _Sample) -> Callable[[_Kernel], _Kernel]:
    """A kernel that Python calls too. `sample` gives arguments of the types that it takes."""

    def declare(function: _Kernel) -> _Kernel:
        _entries[function] = sample
        return kernel(function)

    return declare


def compiled(function: _Kernel, checkpoint: Callable[[], object]) -> _Kernel:
    """An entry as machine code. Those of one module are compiled together."""
    if function not in _compiled:
        module, folder = function.__module__, _cache_folder()
        if folder is None or not (folder / module).exists():
            NOTICES.log(next(_notice_levels), _COMPILING)
            if folder:
                _fill_cache(module, checkpoint)
        _load(module)
        NOTICES.debug("The search is ready.")
    return cast(_Kernel, _compiled[function])


@cache
def _cache_folder() -> Path | None:
    """Never in the package, which may be read-only. None if there is nowhere to write."""
    digest = hashlib.sha256(f"{version('numba')} {sys.version} {platform.machine()}".encode())
    here = Path(__file__).parent
    # Kernels also hold the values of these modules' constants.
    names = ("arrays", "problem/limits", "trace/details", "trace/events", "trace/kinds")
    constants = [here.parent / f"{name}.py" for name in names]
    for source in (*sorted(here.glob("*.py")), *constants):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("Tourscope", appauthor=False)
    folder = Path(root) / f"kernels-{digest.hexdigest()[:16]}"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else None


def _fill_cache(module: str, checkpoint: Callable[[], object]) -> None:
    """If this fails, `_load` compiles, and shows why."""
    code = (
        f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import _load; _load({module!r})"
    )
    quiet = subprocess.DEVNULL
    with (
        suppress(OSError),
        subprocess.Popen([sys.executable, "-c", code], stdout=quiet, stderr=quiet) as process,
    ):
        try:
            while process.poll() is None:
                checkpoint()
                time.sleep(_POLL_SECONDS)
        finally:
            process.kill()


def _load(module: str) -> None:
    numba: Any = importlib.import_module("numba")
    importlib.import_module(module)
    # Kernels allocate nothing, so `_nrt=False` spares them counting references to their arrays.
    register = importlib.import_module("numba.extending").register_jitable(_nrt=False)
    while _unregistered:
        register(_unregistered.pop())
    folder, others_folder = _cache_folder(), numba.config.CACHE_DIR
    for function, sample in _entries.items():
        if function.__module__ == module:
            numba.config.CACHE_DIR = str(folder)  # It is read here, and kept by the dispatcher.
            try:
                dispatcher = numba.njit(function, cache=folder is not None, _nrt=False)
            finally:
                numba.config.CACHE_DIR = others_folder
            dispatcher.compile(tuple(map(numba.typeof, sample())))
            dispatcher.disable_compile()  # Other types would compile again, unannounced.
            _compiled[function] = dispatcher
    if folder:
        (folder / module).touch()

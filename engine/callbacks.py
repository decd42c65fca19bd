"""Optional callbacks, and the defaults that do nothing."""

import logging
from collections.abc import Callable

NOTICES = logging.getLogger("tourscope")  # With no handler, Python prints them to stderr.
StopRequest = Callable[[], bool]  # Asked many times a second whether to end early.
Progress = Callable[[float], object]  # Told the share that is done.


def never() -> bool:
    return False


def ignore(*_: object) -> None:
    pass

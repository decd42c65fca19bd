"""Brings the manifest of an older trace up to the current version, a step at a time."""

from collections.abc import Callable
from operator import index
from typing import Any

from engine.errors import InputError

VERSION = 2

Manifest = dict[str, Any]


def migrated(head: Manifest) -> Manifest:
    version = index(head["version"])
    if version > VERSION:
        raise InputError(
            f"The trace has format version {version}, and this Tourscope reads up to "
            f"version {VERSION}. Open it with a newer Tourscope."
        )
    if version < 1:
        raise ValueError(f"there is no version {version}")
    for older in range(version, VERSION):
        head = _STEPS[older](head) | {"version": older + 1}
    return head


def _from_version_1(head: Manifest) -> Manifest:
    """It has no name or audit, and only kinds that every later release knows."""
    return head | {"name": "", "knowledge": None, "kinds": {}}


_STEPS: dict[int, Callable[[Manifest], Manifest]] = {1: _from_version_1}

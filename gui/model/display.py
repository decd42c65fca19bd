"""The user's choices of how runs are drawn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Display:
    animation: bool = True
    twins: bool = False
    header_names: bool = False

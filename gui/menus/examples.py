"""The Examples menu."""

from functools import partial
from typing import TYPE_CHECKING

from engine.examples import EXAMPLES
from gui.menus.command import Command, Menu, always

if TYPE_CHECKING:
    from gui.window import MainWindow


def examples_menu(window: "MainWindow") -> Menu:
    return Menu(
        "E&xamples",
        [
            Command(
                name, example.title, partial(window.file_actions.open_example, name), enabled=always
            )
            for name, example in EXAMPLES.items()
        ],
    )

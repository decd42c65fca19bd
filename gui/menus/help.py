"""The Help menu."""

from functools import partial
from typing import TYPE_CHECKING

from gui.dialogs.about import show_about
from gui.dialogs.reference import ReferenceDialog
from gui.menus.command import Command, Menu, always
from gui.model.glossary import TERMS

if TYPE_CHECKING:
    from gui.window import MainWindow


def help_menu(window: "MainWindow") -> Menu:
    def shortcuts() -> None:
        ReferenceDialog(
            window, "Shortcuts", ("Menu", "Action", "Keys"), window.controls.shortcuts
        ).show()

    def glossary() -> None:
        ReferenceDialog(window, "Glossary", ("Term", "Meaning"), list(TERMS.items())).show()

    return Menu(
        "&Help",
        [
            Command("shortcuts", "&Shortcuts", shortcuts, "F1", enabled=always),
            Command("glossary", "&Glossary", glossary, "Shift+F1", enabled=always),
            None,
            Command("about", "&About Tourscope", partial(show_about, window), enabled=always),
        ],
    )

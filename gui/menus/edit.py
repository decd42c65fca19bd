"""The Edit menu."""

from functools import partial
from typing import TYPE_CHECKING

from gui.menus.command import Command, Menu

if TYPE_CHECKING:
    from gui.window import MainWindow


def edit_menu(window: "MainWindow") -> Menu:
    editor = window.editor
    return Menu(
        "&Edit",
        [
            Command(
                "undo",
                "&Undo",
                partial(editor.step, -1),
                "Ctrl+Z",
                enabled=partial(editor.can_step, -1),
            ),
            Command(
                "redo",
                "&Redo",
                partial(editor.step, 1),
                "Ctrl+Shift+Z Ctrl+Y",
                enabled=partial(editor.can_step, 1),
            ),
            None,
            Command(
                "copy", "&Copy the table in focus", window.export_actions.copy_focused, "Ctrl+C"
            ),
            Command(
                "edit",
                "&Edit the selected cost or point…",
                window.edit_actions.edit_selection,
                "F2",
            ),
        ],
    )

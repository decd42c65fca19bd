"""The File menu."""

from functools import partial
from typing import TYPE_CHECKING

from gui.menus.command import Command, Menu, always
from gui.widgets.text import mnemonic_free

if TYPE_CHECKING:
    from gui.window import MainWindow


def file_menu(window: "MainWindow") -> Menu:
    file_actions, export_actions = window.file_actions, window.export_actions

    def recent() -> list[Command]:
        return [
            Command("", mnemonic_free(str(path)), partial(file_actions.open, path), enabled=always)
            for path in window.files.recent
        ]

    return Menu(
        "&File",
        [
            Command(
                "open", "&Open…", file_actions.choose_file, "Ctrl+O", "folder-open-outline", always
            ),
            Menu("Open &recent", recent),
            Command("paste", "&Paste a problem", file_actions.paste, "Ctrl+V", enabled=always),
            Command(
                "random", "Ra&ndom problem…", file_actions.open_random, "Ctrl+N", enabled=always
            ),
            Command(
                "reading",
                "C&hange how it was read…",
                file_actions.read_again,
                enabled=lambda: file_actions.can_read_again,
            ),
            None,
            Command(
                "save", "&Save the run…", file_actions.save_run, "Ctrl+S", "content-save-outline"
            ),
            Command("save-tour", "Save the best &tour…", file_actions.save_tour, "Ctrl+T"),
            Command(
                "save-problem", "Save the pro&blem…", file_actions.save_problem, "Ctrl+Shift+S"
            ),
            Menu(
                "&Export",
                [
                    Command(
                        "export-focused",
                        "The view in &focus…",
                        export_actions.export_focused,
                        "Ctrl+E",
                    ),
                    Command(
                        "export-window", "The &window…", partial(export_actions.export, "window")
                    ),
                    Command(
                        "export-timeline",
                        "The ti&meline…",
                        partial(export_actions.export, "timeline"),
                    ),
                    Command(
                        "export-transcript",
                        "A &transcript of some events…",
                        partial(export_actions.export_events, "md"),
                    ),
                    Command(
                        "export-lines",
                        "Some events as &JSON Lines…",
                        partial(export_actions.export_events, "jsonl"),
                    ),
                    None,
                    *(
                        Command(
                            f"export-{name}", f"{view.label}…", partial(export_actions.export, name)
                        )
                        for name, view in window.docks.views.items()
                    ),
                ],
            ),
            None,
            Command("quit", "&Quit", window.close, "Ctrl+Q", enabled=always),
        ],
    )

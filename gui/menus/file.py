"""The File menu."""

from functools import partial
from typing import TYPE_CHECKING

from gui.menus.command import Command, Menu, always
from gui.widgets.text import mnemonic_free

if TYPE_CHECKING:
    from gui.window import MainWindow


def file_menu(window: "MainWindow") -> Menu:
    documents, exporting = window.documents, window.exporting

    def recent() -> list[Command]:
        return [
            Command("", mnemonic_free(str(path)), partial(documents.open, path), enabled=always)
            for path in window.files.recent
        ]

    return Menu(
        "&File",
        [
            Command(
                "open", "&Open…", documents.choose_file, "Ctrl+O", "folder-open-outline", always
            ),
            Menu("Open &recent", recent),
            Command("paste", "&Paste a problem", documents.paste, "Ctrl+V", enabled=always),
            Command("random", "Ra&ndom problem…", documents.open_random, "Ctrl+N", enabled=always),
            Command(
                "reading",
                "C&hange how it was read…",
                documents.read_again,
                enabled=lambda: documents.can_read_again,
            ),
            None,
            Command("save", "&Save the run…", documents.save_run, "Ctrl+S", "content-save-outline"),
            Command("save-tour", "Save the best &tour…", documents.save_tour, "Ctrl+T"),
            Command("save-problem", "Save the pro&blem…", documents.save_problem, "Ctrl+Shift+S"),
            Menu(
                "&Export",
                [
                    Command(
                        "export-focused", "The view in &focus…", exporting.export_focused, "Ctrl+E"
                    ),
                    Command("export-window", "The &window…", partial(exporting.export, "window")),
                    Command(
                        "export-timeline", "The ti&meline…", partial(exporting.export, "timeline")
                    ),
                    Command(
                        "export-transcript",
                        "A &transcript of some events…",
                        partial(exporting.export_events, "md"),
                    ),
                    Command(
                        "export-lines",
                        "Some events as &JSON Lines…",
                        partial(exporting.export_events, "jsonl"),
                    ),
                    None,
                    *(
                        Command(f"export-{name}", f"{view.label}…", partial(exporting.export, name))
                        for name, view in window.docks.views.items()
                    ),
                ],
            ),
            None,
            Command("quit", "&Quit", window.close, "Ctrl+Q", enabled=always),
        ],
    )

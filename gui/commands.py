"""Every action of the window, with its menu, keys and icon."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from engine.examples import EXAMPLES
from engine.trace.annotations import Condition
from engine.trace.events import Layer
from engine.trace.notation import LAYER_TITLES
from engine.trace.outline import Stride
from gui.dialogs.reference import ReferenceDialog
from gui.model.glossary import TERMS
from gui.theme import THEMES
from gui.view import View
from gui.views.audit import AuditView
from gui.views.bookmarks import BookmarksView
from gui.views.breakpoints import BreakpointsView
from gui.views.cycles import CyclesView
from gui.views.events import EventsView
from gui.widgets.scroll_canvas import ZOOM_STEP
from gui.widgets.text import mnemonic_free

if TYPE_CHECKING:
    from gui.window import MainWindow

STRIDE_TITLES = {
    Stride.EVENT: "event",
    Stride.PIVOT: "pivot or trial",
    Stride.PASS: "pass",
    Stride.PHASE: "phase",
}
_STRIDE_KEYS = {
    Stride.EVENT: "",
    Stride.PIVOT: "Shift+",
    Stride.PASS: "Ctrl+",
    Stride.PHASE: "Ctrl+Shift+",
}


@dataclass(frozen=True)
class Command:
    """`keys` are alternatives, separated by spaces. With no `enabled`, it needs an open run."""

    name: str
    text: str
    run: Callable[[], object]
    keys: str = ""
    icon: str = ""
    enabled: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Menu:
    """None is a separator. Items given by a function are made each time the menu opens."""

    title: str
    items: Sequence["Command | Menu | None"] | Callable[[], Sequence[Command]]


def always() -> bool:
    return True


def revealing(
    window: "MainWindow", view: View, action: Callable[[], object]
) -> Callable[[], object]:
    return lambda: (window.docks.reveal(view.name), action())


def menus(window: "MainWindow") -> list[Menu]:
    return [
        _file(window),
        _edit(window),
        _examples(window),
        _run(window),
        _debug(window),
        _audit(window),
        _view(window),
        _help(window),
    ]


def _file(window: "MainWindow") -> Menu:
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


def _edit(window: "MainWindow") -> Menu:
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
            Command("copy", "&Copy the table in focus", window.exporting.copy_focused, "Ctrl+C"),
            Command(
                "edit", "&Edit the selected cost or point…", window.editing.edit_selection, "F2"
            ),
        ],
    )


def _examples(window: "MainWindow") -> Menu:
    return Menu(
        "E&xamples",
        [
            Command(
                name, example.title, partial(window.documents.open_example, name), enabled=always
            )
            for name, example in EXAMPLES.items()
        ],
    )


def _run(window: "MainWindow") -> Menu:
    playback, session = window.playback, window.session
    steps = [
        Command(
            f"{way.lower()}-{stride.name.lower()}",
            f"{way} {STRIDE_TITLES[stride]}",
            partial(playback.step, count, stride),
            keys + arrow,
        )
        for stride, keys in _STRIDE_KEYS.items()
        for way, count, arrow in (("Next", 1, "Right"), ("Previous", -1, "Left"))
    ]
    return Menu(
        "&Run",
        [
            Command("play", "&Play or pause", playback.toggle, "Space", "play"),
            Command("rewind", "Play back&wards", partial(playback.toggle, -1), "Shift+Space"),
            Command("faster", "Faster", partial(playback.change_speed, 1), "]"),
            Command("slower", "Slower", partial(playback.change_speed, -1), "["),
            None,
            Command("forward", "Step &forwards", partial(playback.step, 1), ".", "step-forward"),
            Command("back", "Step &back", partial(playback.step, -1), ",", "step-backward"),
            Menu(
                "Step b&y",
                [
                    Command(
                        f"by-{s.name.lower()}", title.capitalize(), partial(playback.set_stride, s)
                    )
                    for s, title in STRIDE_TITLES.items()
                ],
            ),
            *steps,
            Command(
                "start", "Go to the &start", partial(playback.to_end, -1), "Home", "page-first"
            ),
            Command("end", "Go to the &end", partial(playback.to_end, 1), "End", "page-last"),
            None,
            Command(
                "options", "Run &options…", window.editing.choose_options, "Ctrl+R", "tune-variant"
            ),
            Command(
                "improve",
                "&Improve this tour",
                window.editing.improve_tour,
                "Ctrl+Shift+I",
                "auto-fix",
                window.editing.can_improve,
            ),
            Command("record-round", "Record this round in f&ull", window.record_round),
            Command(
                "stop",
                "S&top the engine",
                window.runner.worker.stop,
                "Ctrl+.",
                enabled=lambda: session.running,
            ),
        ],
    )


def _debug(window: "MainWindow") -> Menu:
    session, docks, debugging, playback = (
        window.session,
        window.docks,
        window.debugging,
        window.playback,
    )
    stops, marks = docks.view(BreakpointsView), docks.view(BookmarksView)
    events, cycles = docks.view(EventsView), docks.view(CyclesView)

    def has_stops() -> bool:
        return bool(session.notebook.breakpoints)

    return Menu(
        "&Debug",
        [
            Command(
                "continue",
                "&Continue to a breakpoint",
                partial(playback.to_breakpoint, 1),
                "F5",
                "skip-forward-outline",
            ),
            Command(
                "continue-back",
                "Continue bac&kwards",
                partial(playback.to_breakpoint, -1),
                "Shift+F5",
                "skip-backward-outline",
            ),
            Menu(
                "&Breakpoints",
                [
                    Command(
                        "break-here",
                        "Break on the &selection or this event",
                        debugging.break_on_selection,
                        "F9",
                    ),
                    Command(
                        "break-tour",
                        "Break on a better &tour",
                        partial(debugging.break_on, Condition(kind="tour_improved")),
                    ),
                    Command("break-add", "&Add…", revealing(window, stops, stops.add), "Shift+F9"),
                    Command(
                        "break-edit",
                        "&Edit…",
                        revealing(window, stops, stops.edit),
                        enabled=has_stops,
                    ),
                    Command(
                        "break-remove",
                        "&Remove",
                        revealing(window, stops, stops.remove),
                        "Ctrl+F9",
                        enabled=has_stops,
                    ),
                ],
            ),
            None,
            Command("go-to", "&Go to an event…", debugging.go_to_event, "Ctrl+G"),
            Command(
                "jump-back",
                "Back through the &jumps",
                partial(session.retrace, -1),
                "Alt+Left",
                enabled=partial(session.can_retrace, -1),
            ),
            Command(
                "jump-forward",
                "For&ward through the jumps",
                partial(session.retrace, 1),
                "Alt+Right",
                enabled=partial(session.can_retrace, 1),
            ),
            Command(
                "search",
                "&Search the events",
                revealing(window, events, events.search.setFocus),
                "Ctrl+F",
            ),
            Command(
                "filter",
                "&Filter the events…",
                revealing(window, events, events.choose_filter),
                "Ctrl+Shift+F",
            ),
            Command("unfilter", "Show &all events", events.reset),
            None,
            Command(
                "bookmark",
                "Add or edit a book&mark…",
                revealing(window, marks, marks.write_note),
                "Ctrl+B",
            ),
            Command("unbookmark", "&Remove this bookmark", marks.remove),
            Command("next-bookmark", "&Next bookmark", partial(marks.go, 1), "F8"),
            Command("previous-bookmark", "&Previous bookmark", partial(marks.go, -1), "Shift+F8"),
            None,
            Command(
                "find-cycle",
                "Find a c&ycle",
                revealing(window, cycles, cycles.search.setFocus),
                "Ctrl+K",
            ),
            Command(
                "tick",
                "&Tick the selected cycle, to patch by hand",
                revealing(window, cycles, cycles.tick_current),
                "Ctrl+Return",
            ),
            Command("untick", "&Untick all cycles", cycles.untick_all),
        ],
    )


def _audit(window: "MainWindow") -> Menu:
    view = window.docks.view(AuditView)
    return Menu(
        "&Audit",
        [
            Command(
                "audit", "Find the &optimum", revealing(window, view, view.start), "F7", "target"
            ),
            Command(
                "audit-known",
                "Compare with a &known tour…",
                revealing(window, view, view.choose_tour),
            ),
            Command(
                "audit-edges",
                "Show the &edges that differ",
                view.overlay,
                "Shift+F7",
                enabled=lambda: window.session.bounds is not None,
            ),
            Command(
                "audit-stop", "&Stop the audit", view.worker.stop, enabled=lambda: view.worker.busy
            ),
        ],
    )


def _help(window: "MainWindow") -> Menu:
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
        ],
    )


def _view(window: "MainWindow") -> Menu:
    docks, session = window.docks, window.session
    views = [
        Command(
            f"view-{name}",
            view.label,
            partial(docks.focus, name),
            view.keys,
            enabled=always,
        )
        for name, view in docks.views.items()
    ]
    layers = {None: "Follow the run"} | {
        layer: LAYER_TITLES[layer].capitalize() for layer in list(Layer)[:3]
    }
    return Menu(
        "&View",
        [
            *views,
            Command("view-timeline", "Timeline", window.footer.timeline.setFocus, "Ctrl+0"),
            Command("next-view", "&Next view", docks.focus_next, "F6", enabled=always),
            None,
            Menu(
                "&Table",
                [
                    Command(f"layer-{i}", title, partial(session.show_layer, layer), f"Alt+{i}")
                    for i, (layer, title) in enumerate(layers.items())
                ],
            ),
            Command("zoom-in", "Zoom &in", partial(docks.zoom, ZOOM_STEP), "Ctrl++ Ctrl+="),
            Command(
                "zoom-out",
                "Zoom &out, down to a heat map",
                partial(docks.zoom, 1 / ZOOM_STEP),
                "Ctrl+-",
            ),
            Command("heat-map", "&Heat map or numbers", docks.toggle_heat_maps, "Ctrl+H"),
            Command("zoom-reset", "Reset the &zoom", partial(docks.zoom, None), "Ctrl+Shift+0"),
            Command("deselect", "Clear the &selection", window.clear_selection, "Esc"),
            None,
            *(
                Command(
                    name,
                    f"&{name.capitalize()} theme",
                    partial(window.choose_theme, theme),
                    enabled=always,
                )
                for name, theme in THEMES.items()
            ),
            Command("reset-layout", "&Reset the layout", docks.arrange, enabled=always),
        ],
    )

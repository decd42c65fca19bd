"""Every action of the window, with its menu, keys and icon."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from engine.examples import EXAMPLES
from engine.trace.events import Layer
from engine.trace.notation import LAYER_TITLES
from engine.trace.outline import Stride
from gui.theme import THEMES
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


def menus(window: "MainWindow") -> list[Menu]:
    return [_file(window), _edit(window), _examples(window), _run(window), _view(window)]


def _file(window: "MainWindow") -> Menu:
    documents = window.documents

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
            Command("save-tour", "Save the best &tour…", documents.save_tour, "Ctrl+T"),
            Command("save-problem", "Save the pro&blem…", documents.save_problem, "Ctrl+Shift+S"),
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
                "stop",
                "S&top the engine",
                window.runner.worker.stop,
                "Ctrl+.",
                enabled=lambda: session.running,
            ),
        ],
    )


def _view(window: "MainWindow") -> Menu:
    docks, session = window.docks, window.session
    views = [
        Command(
            f"view-{name}",
            view.label,
            partial(docks.focus, name),
            f"Ctrl+{i}" if i < 10 else "",
            enabled=always,
        )
        for i, (name, view) in enumerate(docks.views.items(), 1)
    ]
    layers = {None: "Follow the run"} | {
        layer: LAYER_TITLES[layer].capitalize() for layer in list(Layer)[:3]
    }
    return Menu(
        "&View",
        [
            *views,
            Command("view-timeline", "Timeline", window.footer.timeline.setFocus, "Ctrl+0"),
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

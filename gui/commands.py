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
    """None is a separator."""

    title: str
    items: Sequence["Command | Menu | None"]


def always() -> bool:
    return True


def menus(window: "MainWindow") -> list[Menu]:
    return [_file(window), _examples(window), _run(window), _view(window)]


def _file(window: "MainWindow") -> Menu:
    documents = window.documents
    return Menu(
        "&File",
        [
            Command(
                "open", "&Open…", documents.choose_file, "Ctrl+O", "folder-open-outline", always
            ),
            None,
            Command("quit", "&Quit", window.close, "Ctrl+Q", enabled=always),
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
                "stop",
                "S&top the engine",
                window.runner.stop,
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

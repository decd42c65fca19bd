"""The View menu."""

from functools import partial
from typing import TYPE_CHECKING

from engine.trace.events import Layer
from engine.trace.notation import LAYER_TITLES
from gui.menus.command import Command, Menu, always
from gui.theme import THEMES
from gui.widgets.scroll_canvas import ZOOM_STEP

if TYPE_CHECKING:
    from gui.window import MainWindow


def view_menu(window: "MainWindow") -> Menu:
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

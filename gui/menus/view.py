"""The View menu."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.trace.details import CLASS_LAYERS
from engine.trace.notation import LAYER_TITLES
from gui.appearance import Appearance
from gui.docks import Docks
from gui.menus.command import Command, Menu, always
from gui.model.session import Session
from gui.theme import THEMES
from gui.widgets.scroll_canvas import ZOOM_STEP


def view_menu(session: Session, docks: Docks, appearance: Appearance, timeline: QWidget) -> Menu:
    def clear_selection() -> None:
        """Also hands the arrow keys back to the run."""
        session.select(None)
        timeline.setFocus()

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
        layer: LAYER_TITLES[layer].capitalize() for layer in CLASS_LAYERS
    }
    return Menu(
        "&View",
        [
            *views,
            Command("view-timeline", "Timeline", timeline.setFocus, "Ctrl+0"),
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
            Command("deselect", "Clear the &selection", clear_selection, "Esc"),
            None,
            *(
                Command(
                    name,
                    f"&{name.capitalize()} theme",
                    partial(appearance.choose_theme, theme),
                    enabled=always,
                )
                for name, theme in THEMES.items()
            ),
            Command("reset-layout", "&Reset the layout", docks.arrange, enabled=always),
        ],
    )

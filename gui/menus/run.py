"""The Run menu."""

from functools import partial
from typing import TYPE_CHECKING

from engine.trace.outline import Stride
from gui.menus.command import Command, Menu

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


def run_menu(window: "MainWindow") -> Menu:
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
                "options",
                "Run &options…",
                window.edit_actions.choose_options,
                "Ctrl+R",
                "tune-variant",
            ),
            Command(
                "improve",
                "&Improve this tour",
                window.edit_actions.improve_tour,
                "Ctrl+Shift+I",
                "auto-fix",
                window.edit_actions.can_improve,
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

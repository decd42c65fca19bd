"""The `tourscope` command. Qt is imported late: workers import this module, and need none of it."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from engine.arguments import add_range_argument, add_run_arguments, add_source_arguments, count
from engine.errors import InputError
from gui.arrangements import Layout
from gui.model.scene import Labelling
from gui.system_libraries import missing_packages

_BAD_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    arguments.is_placeholder = not arguments.file and not arguments.example
    if arguments.is_placeholder:
        arguments.example = "map"
    try:
        _prepare_platform(headless=bool(arguments.export))
        from gui.launch import launch

        return launch(arguments)
    except InputError as error:
        print(f"tourscope: {error}", file=sys.stderr)
        return _BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    description = "Step through Kleiman's algorithm for the travelling salesman problem."
    parser = argparse.ArgumentParser(prog="tourscope", description=description)
    add_source_arguments(parser, required=False)
    add_run_arguments(parser)
    parser.add_argument("--at", type=_moment, metavar="EVENT|end", help="where the cursor starts")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the window's size in pixels")
    parser.add_argument("--layout", choices=list(map(str, Layout)))
    parser.add_argument("--theme", choices=["light", "dark"])
    parser.add_argument(
        "--export",
        type=_export,
        action="append",
        default=[],
        metavar="VIEW=PATH",
        help="save a view, or the whole window, and exit; needs no display",
    )
    parser.add_argument(
        "--figure-size", type=_size, metavar="WxH", help="an exported figure's size in pixels"
    )
    parser.add_argument(
        "--figure-labels",
        choices=list(map(str, Labelling)),
        default=Labelling.BOTH,
        help="its points' labels",
    )
    add_range_argument(parser)
    return parser


def _moment(text: str) -> int:
    return sys.maxsize if text == "end" else count(text)


def _size(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([1-9]\d{2,3})[x×]([1-9]\d{2,3})", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 1920x1080")
    return int(match[1]), int(match[2])


def _export(text: str) -> tuple[str, Path]:
    view, _, path = text.partition("=")
    if not path:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form window=out.png")
    return view.lower(), Path(path)


def _prepare_platform(*, headless: bool) -> None:
    """Qt aborts without a display or a library, so look first and say what is missing."""
    if headless:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        raise InputError("There is no display. --export and tourscope-cli work without one.")
    if missing := missing_packages(x11=platform == "xcb"):
        command = f"sudo apt-get install {' '.join(missing)}"
        raise InputError(
            f"Qt needs system libraries that are missing. On Debian or Ubuntu: {command}"
        )


if __name__ == "__main__":
    sys.exit(main())

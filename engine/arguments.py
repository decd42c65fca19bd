"""The command-line arguments that `tourscope` and `tourscope-cli` share."""

import argparse
from dataclasses import replace

from engine.examples import EXAMPLES, example
from engine.formats.load import load
from engine.options import BUDGETS, Mode, Options, Phase
from engine.problem.problem import Problem


def add_source_arguments(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    source = parser.add_mutually_exclusive_group(required=required)
    source.add_argument("file", nargs="?", metavar="FILE", help="a problem")
    source.add_argument("--example", choices=EXAMPLES, help="a bundled problem")


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    run = parser.add_argument_group("run options")
    run.add_argument("--mode", choices=list(map(str, Mode)), help="what runs (default: paper)")
    run.add_argument("--start-phase", choices=list(map(str, Phase)), help="the first phase to run")
    run.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds")
    for budget in BUDGETS:
        flag = "--" + budget.name.replace("_", "-")
        meaning = f"{budget.metadata['meaning']} (default: {budget.default:,})"
        run.add_argument(flag, type=int, metavar="N", help=meaning)


def problem_and_options(arguments: argparse.Namespace) -> tuple[Problem, Options]:
    problem, options = (
        example(arguments.example) if arguments.example else (load(arguments.file), Options())
    )
    names = ["mode", "start_phase", "time_limit", *(budget.name for budget in BUDGETS)]
    given = {name: getattr(arguments, name, None) for name in names}
    return problem, replace(options, **{k: v for k, v in given.items() if v is not None})


def count(text: str) -> int:
    """An argparse type for a whole number from 0."""
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0")
    return int(text)

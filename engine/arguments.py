"""The command-line arguments that `tourscope` and `tourscope-cli` share."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.examples import EXAMPLES, example
from engine.formats.load import load
from engine.formats.reading import CHOICES, Reading
from engine.formats.tours import load_circuits
from engine.options import BUDGETS, Mode, Options, Phase
from engine.problem.problem import Problem

_READING = {
    "form": "what the table holds; arcs are one-way edges",
    "labels": "where a matrix has labels",
    "sheet": "a workbook's sheet, or a matrix's path in JSON",
    "symmetrize": "which of two differing costs to keep",
    "decimal": "the decimal mark",
    "encoding": "the text's encoding, such as cp1250",
}


def add_source_arguments(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    source = parser.add_mutually_exclusive_group(required=required)
    source.add_argument("file", nargs="?", metavar="FILE", help="a problem")
    source.add_argument("--example", choices=EXAMPLES, help="a bundled problem")
    reading = parser.add_argument_group("how to read the file (default: work it out)")
    for name, meaning in _READING.items():
        choices = list(map(str, CHOICES[name])) if name in CHOICES else None
        reading.add_argument(f"--{name}", choices=choices, help=meaning)


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    run = parser.add_argument_group("run options")
    run.add_argument("--mode", choices=list(map(str, Mode)), help="what runs (default: paper)")
    run.add_argument(
        "--start", type=Path, metavar="TOURFILE", help="a tour or derangement to start from"
    )
    run.add_argument("--start-phase", choices=list(map(str, Phase)), help="the first phase to run")
    run.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds")
    for budget in BUDGETS:
        flag = "--" + budget.name.replace("_", "-")
        meaning = f"{budget.metadata['meaning']} (default: {budget.default:,})"
        run.add_argument(flag, type=int, metavar="N", help=meaning)


def reading_of(arguments: argparse.Namespace) -> Reading:
    return Reading(**{name: getattr(arguments, name) for name in _READING})


def problem_and_options(arguments: argparse.Namespace) -> tuple[Problem, Options]:
    if arguments.example:
        problem, options = example(arguments.example)
    else:
        problem, options = load(arguments.file, reading_of(arguments)), Options()
    return problem, with_run_arguments(options, arguments, problem)


def with_run_arguments(
    options: Options, arguments: argparse.Namespace, problem: Problem
) -> Options:
    if start := getattr(arguments, "start", None):
        options = replace(options, start=load_circuits(start, problem), start_phase=None)
    names = ["mode", "start_phase", "time_limit", *(budget.name for budget in BUDGETS)]
    given: dict[str, Any] = {name: getattr(arguments, name, None) for name in names}
    return replace(options, **{name: value for name, value in given.items() if value is not None})


def count(text: str) -> int:
    """An argparse type for a whole number from 0."""
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0")
    return int(text)

"""tourscope-cli: the engine without the window."""

import argparse
import io
import json
import math
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

from engine.algorithm import solver
from engine.arguments import (
    Source,
    add_range_argument,
    add_run_arguments,
    add_source_arguments,
    count,
    open_source,
)
from engine.audit.bounds import DEFAULT_SECONDS, exact_bounds, known_tour_bounds
from engine.audit.report import make_audit, verdict_heading
from engine.errors import InputError
from engine.formats.saving import check_writable
from engine.formats.tours import load_circuits, write_tour
from engine.problem.knowledge import Knowledge
from engine.problem.proofs import true_bound
from engine.problem.units import tidy
from engine.problem.working import WorkingMatrix
from engine.run import Run
from engine.storage.exports import json_lines, transcript
from engine.trace.annotations import Annotations
from engine.trace.details import word
from engine.trace.events import Batch
from engine.trace.kinds import Kind
from engine.trace.quality import TourQuality
from engine.trace.trace import Trace

DONE, NO_TOUR, BAD_INPUT = 0, 1, 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # σ must survive any code page.
    arguments = _parser().parse_args(argv)
    try:
        status: int = arguments.command(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"tourscope-cli: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # A reader such as `head` has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except KeyboardInterrupt:
        return _INTERRUPTED
    return status


def _parser() -> argparse.ArgumentParser:
    description = "Run Kleiman's algorithm for the travelling salesman problem."
    parser = argparse.ArgumentParser(prog="tourscope-cli", description=description)
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    commands = {}
    for name, command in {
        "info": _info,
        "solve": _solve,
        "events": _events,
        "audit": _audit,
    }.items():
        commands[name] = subparsers.add_parser(
            name, help=command.__doc__, description=command.__doc__
        )
        commands[name].set_defaults(command=command)
        commands[name].add_argument("--json", action="store_true", help="print JSON")
        add_source_arguments(commands[name])
        if name != "info":
            add_run_arguments(commands[name])
    commands["solve"].add_argument(
        "--tour", type=Path, metavar="OUT", help="save the tour: .csv with names, or TSPLIB"
    )
    commands["solve"].add_argument(
        "--trace", type=Path, metavar="OUT", help="save the run as a .tourscope file"
    )
    commands["solve"].add_argument(
        "--home", metavar="POINT", help="report the tour from this point, by name or number"
    )
    add_range_argument(commands["events"])
    commands["events"].add_argument("--markdown", action="store_true", help="print a transcript")
    audit = commands["audit"].add_argument_group("audit options")
    audit.add_argument(
        "--audit-time",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="S",
        help="seconds for HiGHS (default: %(default)g)",
    )
    audit.add_argument(
        "--known", type=Path, metavar="TOURFILE", help="compare with this tour instead"
    )
    audit.add_argument(
        "--round",
        type=count,
        default=1,
        metavar="N",
        help="the round of Phase 3 to explain (default: 1)",
    )
    kinds = [word(kind) for kind in Kind]
    commands["events"].add_argument(
        "--kind", action="append", default=[], choices=kinds, metavar="KIND", help=", ".join(kinds)
    )
    commands["events"].add_argument("--limit", type=count, metavar="N", help="print at most N")
    return parser


def _info(arguments: argparse.Namespace) -> int:
    """Say how a file is read."""
    problem = _open(arguments).problem
    in_order = problem.tour_value(range(1, problem.n + 1))
    value = None if math.isinf(in_order) else tidy(in_order)
    if arguments.json:
        _print_json(
            name=problem.name,
            n=problem.n,
            symmetric=problem.symmetric,
            labels=problem.labels,
            tour_in_file_order=value,
            notes=problem.notes,
            doubts=problem.doubts,
        )
        return DONE
    print(f"{problem.name}: {problem.n} points, {'' if problem.symmetric else 'a'}symmetric costs")
    print("Labels:", ", ".join(problem.labels[:8]) + (", …" if problem.n > 8 else ""))
    print("Tour in file order:", "takes a forbidden edge" if value is None else value)
    for note in problem.notes:
        print("Note:", note)
    return DONE


def _solve(arguments: argparse.Namespace) -> int:
    """Find a tour."""
    for path in filter(None, (arguments.tour, arguments.trace)):
        check_writable(path)
    source = _open(arguments)
    home = 1 if arguments.home is None else source.problem.find_point(arguments.home)
    run = Run(*_trace(source))
    tour = run.tour_from(home)
    if arguments.trace:
        run.save(arguments.trace)
    if arguments.tour and tour:
        write_tour(arguments.tour, run.problem, tour)
    labels = [run.problem.labels[point - 1] for point in tour or []]
    if arguments.json:
        _print_json(
            name=run.problem.name,
            n=run.problem.n,
            mode=run.options.mode,
            value=run.value,
            tour=tour,
            tour_labels=labels or None,
            proven_optimal=run.proven_optimal,
            events=len(run),
            stages=[asdict(stage) for stage in run.stages],
            stopped=run.stopped,
            notes=run.problem.notes,
            doubts=run.problem.doubts,
        )
    else:
        print(f"{run.problem.name}: {run.problem.n} points, {len(run):,} events")
        for note in run.problem.notes:
            print("Note:", note)
        for stage in run.stages:
            value = "over a forbidden edge" if stage.value is None else stage.value
            print(f"After {stage.phase.spec.title}: {value}")
        print(run.event(-1).text)
        if labels:
            print("Tour:", " → ".join(labels))
    return _status(run)


def _events(arguments: argparse.Namespace) -> int:
    """List the steps of a run."""
    run = Run(trace := _trace(_open(arguments))[0])
    events = islice(
        trace.of_kinds(arguments.kind, range(len(trace))[arguments.range]), arguments.limit
    )
    if arguments.json or arguments.markdown:
        sys.stdout.writelines((json_lines if arguments.json else transcript)(trace, events))
    else:
        for event in map(run.event, events):
            print(f"{event.id:>7}  {event.kind:<15}  {event.text}")
    return _status(run)


def _audit(arguments: argparse.Namespace) -> int:
    """Say how far a run is from the optimum, and why."""
    trace, saved = _trace(_open(arguments))
    matrix, known = trace.matrix, (saved and saved.knowledge) or Knowledge()

    def show(found: Knowledge) -> None:
        _show_progress(f"HiGHS: no tour is below {true_bound(matrix, found.lower):.7g}")

    if arguments.known:
        bounds = known_tour_bounds(matrix, load_circuits(arguments.known, matrix.problem))
    elif known.audited and TourQuality(trace, known).proven and known.matching is not None:
        bounds = known  # The saved audit left nothing to solve.
    else:
        with _ctrl_c() as pressed:
            bounds = exact_bounds(matrix, arguments.audit_time, pressed.is_set, show)
        bounds = bounds.with_news(known, matrix)
        _show_progress("")
    audit, trace.knowledge = make_audit(trace, bounds, arguments.round), bounds
    if arguments.json:
        cycles = [
            {"points": v.points, "value": v.value, "class": v.cycle_class, "verdict": v.verdict}
            | {"evidence": [line._asdict() for line in v.lines]}
            for v in audit.cycles
        ]
        figures = {name: value for name, value in vars(audit).items() if name != "lines"}
        _print_json(**figures | {"cycles": cycles})
    else:
        print(audit)
        if audit.cycles:
            print(f"\nAgainst round {arguments.round}, the better tour is σ times these cycles.")
        for verdict in audit.cycles:
            print(
                verdict_heading(verdict, matrix),
                *(line.text for line in verdict.lines),
                sep="\n    ",
            )
    return _status(Run(trace))


def _status(run: Run) -> int:
    if run.tour is None:
        print(f"tourscope-cli: {run.event(-1).text}", file=sys.stderr)
    return NO_TOUR if run.tour is None else DONE


def _open(arguments: argparse.Namespace) -> Source:
    """Doubts are warnings, unless they go in the JSON."""
    source = open_source(arguments)
    if not (arguments.json and arguments.command in (_info, _solve)):
        for doubt in source.problem.doubts:
            print(f"tourscope-cli: warning: {doubt}", file=sys.stderr)
    return source


def _trace(source: Source) -> tuple[Trace, Annotations | None]:
    problem, options, saved, _ = source
    if saved:
        return saved
    matrix = WorkingMatrix(problem)
    trace = Trace(matrix, options)

    def receive(batch: Batch) -> None:
        trace.append(batch)
        _show_progress(f"{trace.phase_at(len(trace)).spec.title}: {len(trace):,} events")

    with _ctrl_c() as pressed:
        solver.run(matrix, options, solver.plan_run(matrix, options), receive, pressed.is_set)
    _show_progress("")
    return trace, None


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """Turn Ctrl-C into a request to stop, so that the work so far is kept."""
    pressed = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)


def _show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)


def _print_json(**fields: Any) -> None:
    print(json.dumps(fields, ensure_ascii=False))


if __name__ == "__main__":
    sys.exit(main())

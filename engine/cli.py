"""tourscope-cli: the engine without the window."""

import argparse
import json
import math
import sys
from collections.abc import Sequence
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
    input_paths,
    open_source,
)
from engine.audit.bounds import DEFAULT_SECONDS, exact_bounds, known_tour_bounds, simple_bounds
from engine.audit.report import make_audit, verdict_heading
from engine.callbacks import StopRequest, never
from engine.exits import DONE, NO_TOUR, run_command, tell
from engine.formats.tours import load_circuits, write_tour
from engine.interrupts import stop_on_ctrl_c, until_ctrl_c
from engine.outputs import check_outputs, writing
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

_PROGRAM = "tourscope-cli"


def main(argv: Sequence[str] | None = None) -> int:
    def command() -> int:
        arguments = _parser().parse_args(argv)
        status: int = arguments.command(arguments)
        return status

    return run_command(_PROGRAM, command)


def _parser() -> argparse.ArgumentParser:
    description = "Run Kleiman's algorithm for the travelling salesman problem."
    parser = argparse.ArgumentParser(prog=_PROGRAM, description=description)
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
    check_outputs([arguments.tour, arguments.trace], inputs=input_paths(arguments))
    source = _open(arguments)
    home = 1 if arguments.home is None else source.problem.find_point(arguments.home)
    with stop_on_ctrl_c() as pressed:  # The work so far is kept.
        run = Run(*_trace(source, pressed))
    tour = run.tour_from(home)
    with writing(
        (arguments.trace, run.save),
        (arguments.tour if tour else None, lambda path: write_tour(path, run.problem, tour or [])),
    ):
        _print_result(run, tour, as_json=arguments.json)
    return _status(run)


def _print_result(run: Run, tour: list[int] | None, *, as_json: bool) -> None:
    labels = [run.problem.labels[point - 1] for point in tour or []]
    if as_json:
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


def _events(arguments: argparse.Namespace) -> int:
    """List the steps of a run."""
    run = Run(trace := _trace(_open(arguments))[0])
    limit = None if arguments.limit is None else min(arguments.limit, len(trace))
    events = islice(trace.of_kinds(arguments.kind, range(len(trace))[arguments.range]), limit)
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
    if arguments.known:
        bounds = known_tour_bounds(matrix, load_circuits(arguments.known, matrix.problem))
    elif known.audited and TourQuality(trace, known).proven and known.matching is not None:
        bounds = known  # The saved audit left nothing to solve.
    else:
        bounds = _bounds_until_ctrl_c(matrix, arguments.audit_time).with_news(known, matrix)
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


def _bounds_until_ctrl_c(matrix: WorkingMatrix, seconds: float) -> Knowledge:
    latest = simple_bounds(matrix)

    def show(found: Knowledge) -> None:
        nonlocal latest
        latest = found
        _show_progress(f"HiGHS: no tour is below {true_bound(matrix, found.lower):.7g}")

    bounds = until_ctrl_c(lambda pressed: exact_bounds(matrix, seconds, pressed, show))
    _show_progress("")
    return bounds or latest


def _status(run: Run) -> int:
    if run.tour is None:
        tell(_PROGRAM, run.event(-1).text)
    return NO_TOUR if run.tour is None else DONE


def _open(arguments: argparse.Namespace) -> Source:
    """Doubts are warnings, unless they go in the JSON."""
    source = open_source(arguments)
    if not (arguments.json and arguments.command in (_info, _solve)):
        for doubt in source.problem.doubts:
            tell(_PROGRAM, f"warning: {doubt}")
    return source


def _trace(source: Source, should_stop: StopRequest = never) -> tuple[Trace, Annotations | None]:
    problem, options, saved, _ = source
    if saved:
        return saved
    matrix = WorkingMatrix(problem)
    trace = Trace(matrix, options)

    def receive(batch: Batch) -> None:
        trace.append(batch)
        _show_progress(f"{trace.phase_at(len(trace)).spec.title}: {len(trace):,} events")

    try:
        solver.run(matrix, options, solver.plan_run(matrix, options), receive, should_stop)
    finally:
        _show_progress("")
    return trace, None


def _show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)


def _print_json(**fields: Any) -> None:
    print(json.dumps(fields, ensure_ascii=False))


if __name__ == "__main__":
    sys.exit(main())

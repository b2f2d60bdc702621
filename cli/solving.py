"""`schedcheck solve`."""

import warnings
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ..problems.core.errors import InputError
from ..problems.files.atomic import write_atomically
from ..report.contents import blocks_of
from ..report.saving import PICTURES, TABLES, content, form_of
from ..runtime.limits import DEFAULT_MEMORY_MB, DEFAULT_SOLVER
from . import options
from .output import EXIT_CODES, check_outputs, print_blocks, print_json, printing, warn


def _write_charts(results: list[Any], plot: Path) -> None:
    from ..report.fonts import MissingFontWarning

    notes = []
    for number, result in enumerate(results, 1):
        path = plot if len(results) == 1 else plot.with_stem(f"{plot.stem}-{number}")
        if result.instance.size and (
            getattr(result, "answer", None) or getattr(result, "points", None)
        ):
            with warnings.catch_warnings(record=True, action="always") as caught:
                write_atomically(path, content([result], form_of(plot, PICTURES)))
            notes += [f"{path}: {x.message}" for x in caught if x.category is MissingFontWarning]
        else:
            notes.append(f"{path} is not written: {result.instance.name} has no schedule to draw")
    for note in notes:
        warn(f"note: {note}")


def _print(result: Any, as_json: bool, brief: bool, first: bool) -> None:
    if as_json:
        print_json(result.to_json())
    elif brief:
        from ..report.solutions import front_blocks, solve_headline

        is_front = hasattr(result, "points")
        print_blocks(front_blocks(result)[:1] if is_front else [solve_headline(result)])
    else:
        with printing():
            print(end="" if first else "\n")
        print_blocks(blocks_of(result))


def _exit_code(results: list[Any]) -> int:
    if any(result.refuted for result in results):
        return EXIT_CODES["violated"]
    return 0 if all(result.complete for result in results) else EXIT_CODES["undecided"]


def solve(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="Instance files; - is standard input.")
    ],
    method: Annotated[
        str,
        Option(
            metavar="M", help="A method from `schedcheck list`.", rich_help_panel=options.SOLVING
        ),
    ] = "auto",
    eps: Annotated[
        str,
        Option(
            metavar="E",
            help="ε for a scheme, such as 0.1 or 1/10.",
            rich_help_panel=options.SOLVING,
        ),
    ] = "1/10",
    time_limit: Annotated[
        float | None,
        Option(
            metavar="S",
            help="Seconds for each instance; then the best schedule and bound are given.",
            rich_help_panel=options.SOLVING,
        ),
    ] = None,
    front: Annotated[
        bool,
        Option(
            "--front",
            help="Give the trade-off between tardy jobs and tardiness.",
            rich_help_panel=options.SOLVING,
        ),
    ] = False,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the schedule: .csv, .xlsx or .json.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Draw it: .svg, .png or .pdf.", rich_help_panel=options.OUTPUT),
    ] = None,
    brief: Annotated[
        bool,
        Option("--brief", help="Print one line for each instance.", rich_help_panel=options.OUTPUT),
    ] = False,
    as_json: options.AsJson = False,
    problem: options.Problem = None,
    format: options.Format = None,
    assigned: options.Assignments = None,
    columns: options.Columns = None,
    layout: options.FileLayout = None,
    start: options.Start = None,
    unit: options.Unit = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    solver: options.Solver = DEFAULT_SOLVER,
    threads: Annotated[
        int, Option(metavar="N", help="Threads for CP-SAT.", rich_help_panel=options.SOLVING)
    ] = 1,
    memory: options.Memory = DEFAULT_MEMORY_MB,
) -> None:
    """Solve instances, and say whether each value is proven optimal.

    Example:
        schedcheck solve jobs.csv -o plan.xlsx --plot plan.png
        schedcheck solve jobs.csv --problem 'P|r_j|sum w_j T_j' --set m=3 --column Priority=w
    """
    from ..solving import front as trade_off
    from ..solving import solve as solving
    from ..solving.registry import method_named

    check_outputs((output, plot), files)
    table_form = output and form_of(output, TABLES)
    if plot:
        form_of(plot, PICTURES)
    reading = options.Reading(
        problem, format, assigned, columns, layout, start, unit, encoding, decimal
    )
    instances = reading.instances(files)
    instances = list(map(trade_off.as_trade_off, instances)) if front else instances
    for instance in instances:
        method_named(instance.definition, method)
    run = trade_off.front if front else solving.solve
    results: list[Any] = []
    # Printing ends the command if the reader has gone, so it waits until the files are written.
    files_first = bool(output or plot)
    try:
        for instance in instances:
            result = run(
                instance,
                method,
                eps=eps,
                time_limit=time_limit,
                solver=solver,
                memory_mb=memory,
                threads=threads,
            )
            if not files_first:
                _print(result, as_json, brief, first=not results)
            results.append(result)
        if output and table_form:
            write_atomically(output, content(results, table_form))
        if plot:
            _write_charts(results, plot)
    except InputError as error:
        if not any(result.refuted for result in results):
            raise
        warn(f"error: {error}")  # a refutation keeps its exit code
    finally:
        # After Ctrl-C or a failed write, what was solved is still shown.
        for number, result in enumerate(results if files_first else ()):
            _print(result, as_json, brief, first=not number)
    raise typer.Exit(_exit_code(results))

"""`schedcheck generate` and `schedcheck export`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ..problems import Instance
from ..problems.core import exact_json
from ..problems.core.document import MAX_JOBS
from ..problems.core.errors import InputError, shown
from ..problems.files.atomic import write_atomically
from ..problems.generators import seeded as generators
from ..problems.generators.partition import REDUCTIONS, splits_evenly
from ..problems.generators.shapes import SHAPES
from ..report.saving import TABLES, form_of
from ..runtime.errors import UnsupportedError
from . import options
from .output import EXIT_CODES, check_outputs, printing, warn

_SHAPES = "; ".join(f"{shape.name}: {shape.description}" for shape in SHAPES.values()) + "."
_NUMBERS = "Kind of numbers"
_MODEL_FORMS = {
    "lp": "milp",
    "mps": "milp",
    "pbtxt": "cpsat",
    "pb": "cpsat",
    "txt": "cpsat",
    "proto": "cpsat",
}


def _partition_instance(problem: str, assumed: list[str], text: str) -> Instance:
    words = options.listed([text])
    if not all(word.isascii() and word.isdigit() and len(word) < 30 for word in words):
        raise InputError(f"--partition is {shown(text)}: give whole numbers, such as 3,1,2")
    numbers, key = (
        list(map(int, words)),
        next((x for x in (problem, *assumed) if x in REDUCTIONS), ""),
    )
    instance, threshold = REDUCTIONS[key](numbers) if key else (None, 0)
    if instance is None or instance.problem != problem:
        raise InputError(
            "--partition makes deadlines, or bicriteria with --assume P7 or --assume P8"
        )
    answer = (
        "split evenly, so the optimum is at most"
        if splits_evenly(numbers)
        else "do not split evenly, so the optimum is above"
    )
    warn(f"note: the numbers {answer} {threshold}")
    return replace(instance, name=f"partition-{'-'.join(words)}")


def generate(
    problem: Annotated[str, Option(metavar="P", help=options.PROBLEM_HELP)],
    size: Annotated[int, Option(metavar="N", help="The number of jobs.")] = 10,
    instances: Annotated[
        int, Option(metavar="N", help="How many instances, from consecutive seeds.")
    ] = 1,
    seed: options.Seed = 0,
    shape: Annotated[
        str, Option(metavar="NAME", help=_SHAPES, rich_help_panel=_NUMBERS)
    ] = "standard",
    assume: options.Assume = None,
    partition: Annotated[
        str | None,
        Option(
            metavar="A,B,...",
            help="The hard instance that asks whether these numbers split evenly.",
            rich_help_panel=_NUMBERS,
        ),
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write here: .json, .jsonl, .csv or .xlsx.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
    as_json: Annotated[bool, Option("--json", hidden=True)] = False,
) -> None:
    """Write seeded instances, as JSON Lines or as a table.

    Example:
        schedcheck generate --problem 'P2|r_j|sum w_j T_j' --size 20 --instances 5 -o five.csv
    """
    check_outputs([output])
    form = form_of(output, TABLES) if output else "jsonl"
    if not 1 <= instances <= 10 * MAX_JOBS // max(size, 1):
        raise InputError(
            f"instances is {instances}: give 1 or more, with {10 * MAX_JOBS:,} jobs in all at most"
        )
    assumed = options.listed(assume)
    made = (generators.generate(problem, size, seed + k, shape, assumed) for k in range(instances))
    chosen = made if partition is None else [_partition_instance(problem, assumed, partition)]
    lines = (exact_json.dumps(instance.to_json()) + "\n" for instance in chosen)
    if output and form in ("csv", "xlsx"):
        from ..report.spreadsheets import instances_as

        write_atomically(output, instances_as(form, list(chosen)))
    elif output:
        write_atomically(output, "".join(lines))
    else:
        with printing():
            sys.stdout.writelines(lines)


def export(
    file: Annotated[str, Argument(metavar="FILE", help="An instance file; - is standard input.")],
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help=".lp or .mps for a MILP; .pbtxt (text) or .pb for CP-SAT. Printed if not given.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
    method: Annotated[
        str | None,
        Option(
            metavar="M",
            help="milp, milp-compact, cpsat or cpsat-compact. By default compact, if there is one.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = None,
    problem: options.Problem = None,
    format: Annotated[
        str | None,
        Option(
            metavar="F",
            help="The instance file's format; or lp, mps, pbtxt or pb, for the model's.",
            rich_help_panel=options.READING,
        ),
    ] = None,
    assigned: options.Assignments = None,
    columns: options.Columns = None,
    layout: options.FileLayout = None,
    start: options.Start = None,
    unit: options.Unit = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
) -> None:
    """Write a MILP as LP or MPS, or a CP-SAT model as its proto.

    Example:
        schedcheck export jobs.csv --method milp-compact -o model.mps
    """
    from ..models.methods import exported
    from ..solving.registry import best_models, methods_of

    check_outputs([output], [file])
    if format in _MODEL_FORMS:
        form, format = format, None
    elif output:
        form = form_of(output, _MODEL_FORMS)
    else:
        form = "pbtxt" if (method or "").startswith("cpsat") else "lp"
    engine = _MODEL_FORMS[form]
    if method not in (None, engine, f"{engine}-compact"):
        raise InputError(
            f"method is {shown(method)}, but a .{form} file holds {engine} or {engine}-compact"
        )
    reading = options.Reading(
        problem, format, assigned, columns, layout, start, unit, encoding, decimal
    )
    instances = reading.instances([file])
    if len(instances) > 1 and not output:
        raise InputError(
            f"{file} holds {len(instances)} instances: give -o, and each gets a numbered file"
        )
    for number, instance in enumerate(instances, 1):
        try:
            best = next(x for x in best_models(methods_of(instance.definition)) if engine in x)
            data, scale = exported(instance, method or best, form)
        except UnsupportedError as error:
            warn(f"unsupported: {instance.name}: {error}")
            raise typer.Exit(EXIT_CODES["undecided"]) from None
        if scale > 1:
            warn(
                f"note: {instance.name} has decimals or fractions, so the model's "
                f"objective is {scale:,} times the value"
            )
        if instance.maximise and form == "mps":
            warn(f"note: {instance.name} maximises, so the MPS file minimises minus the value")
        if output:
            write_atomically(
                output if len(instances) == 1 else output.with_stem(f"{output.stem}-{number}"), data
            )
        else:
            with printing():
                sys.stdout.buffer.write(data)

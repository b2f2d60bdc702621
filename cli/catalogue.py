"""`schedcheck list`."""

from typing import Annotated, Any

from typer import Option

from ..problems.core.problem import Problem
from ..problems.machines.environment import CONSTRAINTS, MACHINE_KINDS
from ..problems.machines.objectives import OBJECTIVES
from ..problems.names import PROBLEMS, problem_named
from ..problems.own.choosing import chosen_problem
from ..report.blocks import Block, Grid, Heading, Paragraph
from . import options
from .output import print_blocks, print_json


def _methods(problem: Problem) -> list[dict[str, Any]]:
    from ..solving.registry import methods_of

    return [
        {
            "problem": problem.name,
            "method": method.name,
            "claim": str(method.claim),
            "printed": method.printed,
            "source": method.source,
            "complexity": method.complexity,
            "needs": list(method.needs),
        }
        for method in methods_of(problem).values()
    ]


def _cases(problem: Problem) -> list[dict[str, Any]]:
    return [
        {"problem": problem.name, "case": x.name, "meaning": x.description}
        for x in problem.special_cases
    ]


def _notation() -> list[Block]:
    return [
        Heading("Any other problem, as α|β|γ"),
        Paragraph("For instance --problem '1|r_j,prec|sum w_j T_j', or 'P||Cmax'."),
        Grid(["α", "the machines"], list(MACHINE_KINDS.items())),
        Grid(
            ["β", "constraints, parted by commas"],
            [[x.name, x.meaning] for x in CONSTRAINTS.values()],
        ),
        Paragraph(f"γ is one of: {', '.join(OBJECTIVES)}."),
        Paragraph(
            "C is a job's completion time, F its flow time, L its lateness, T its tardiness, E its "
            "earliness, Y its late work, and U is 1 if it is tardy. A method also serves every "
            "special case of its problem: `schedcheck list --problem P` shows those of P."
        ),
        Paragraph("A problem of your own is named as --problem file.py:name."),
    ]


def list_methods(
    problem: options.Problem = None,
    cases: Annotated[
        bool, Option("--cases", help="List the special cases that --assume takes.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """List the problems, their methods, and the three-field notation.

    Example:
        schedcheck list --problem '1|r_j,q_j|Cmax'
    """
    from ..algorithms.registry import classical_homes

    usual = map(problem_named, (*PROBLEMS, *classical_homes().values()))
    listed = list(dict.fromkeys(usual)) if problem is None else [chosen_problem(problem)]
    entries = {x.name: _cases(x) if cases else _methods(x) for x in listed}
    if as_json:
        print_json([entry for group in entries.values() for entry in group])
        return
    keys = ("case", "meaning") if cases else ("method", "claim", "source", "complexity", "needs")
    print_blocks(
        Grid(
            keys,
            [[", ".join(x[key]) if key == "needs" else x[key] for key in keys] for x in group],
            name,
        )
        for name, group in entries.items()
    )
    if problem is None and not cases:
        print_blocks(_notation())

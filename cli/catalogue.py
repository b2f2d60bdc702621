"""`schedcheck list`."""

from typing import Annotated, Any

from typer import Option

from ..problems.names import PROBLEMS, problem_named
from ..report.blocks import Grid
from . import options
from .output import print_blocks, print_json


def _methods(problem: str) -> list[dict[str, Any]]:
    from ..solving.registry import methods_of

    return [
        {
            "problem": problem,
            "method": method.name,
            "claim": str(method.claim),
            "printed": method.printed,
            "source": method.source,
            "complexity": method.complexity,
            "needs": list(method.needs),
        }
        for method in methods_of(problem).values()
    ]


def _cases(problem: str) -> list[dict[str, Any]]:
    return [
        {"problem": problem, "case": x.name, "meaning": x.description}
        for x in PROBLEMS[problem].special_cases
    ]


def list_methods(
    problem: options.Problem = None,
    cases: Annotated[
        bool, Option("--cases", help="List the special cases that --assume takes.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """List the problems and their methods."""
    names = list(PROBLEMS) if problem is None else [problem_named(problem).name]
    entries = {name: _cases(name) if cases else _methods(name) for name in names}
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

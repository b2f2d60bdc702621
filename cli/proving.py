"""`schedcheck prove`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Option

from ..problems.core.errors import InputError
from ..verify import defaults
from ..verify.symbolic import PROOF_SECONDS
from . import checking, options
from .output import Reports, terminal_bar

_INSTANCES, _EFFORT, _OUTPUT = "The instances", "Limits", "Output"
Size = Annotated[
    int, Option("--size", metavar="N", help="Cover every instance of 1 to this many jobs.")
]
MaxNumber = Annotated[
    int | None,
    Option(
        "--max-number",
        metavar="N",
        help="Cover only numbers up to this; code that needs concrete numbers needs it.",
        rich_help_panel=_INSTANCES,
    ),
]
TimeLimit = Annotated[
    float,
    Option(
        "--time-limit",
        metavar="S",
        help="Seconds, after which it is undecided.",
        rich_help_panel=_EFFORT,
    ),
]
Out = Annotated[
    Path | None,
    Option(
        "--out",
        metavar="DIR",
        help="Save a counterexample here, as JSON and as a test.",
        rich_help_panel=_OUTPUT,
    ),
]
Latex = Annotated[
    Path | None,
    Option(
        "--latex",
        metavar="FILE",
        help="Write the statement and its tight instance as LaTeX.",
        rich_help_panel=_OUTPUT,
    ),
]


@contextmanager
def _progress_bar(most_jobs: int) -> Iterator[Callable[[int, int], None]]:
    with terminal_bar("Proving", ["{task.description}"], most_jobs) as update:
        yield lambda size, paths: update(
            completed=size - 1, description=f"size {size} of {most_jobs}, {paths:,} paths"
        )


def prove(
    size: Size,
    target: checking.Target = None,
    problem: options.Problem = None,
    claim: checking.Claim = None,
    call: checking.Call = None,
    returns: checking.Returns = None,
    one_based: checking.OneBased = False,
    assume: options.Assume = None,
    assigned: checking.Settings = None,
    edges: checking.Edges = False,
    positive: checking.Positive = False,
    eps: checking.Epsilons = None,
    max_number: MaxNumber = None,
    time_limit: TimeLimit = PROOF_SECONDS,
    call_limit: checking.CallLimit = defaults.CALL_SECONDS,
    memory: checking.Memory = defaults.MEMORY_MB,
    workers: options.Workers = 1,
    out: Out = None,
    as_json: options.AsJson = False,
    html: options.Html = None,
    junit: options.Junit = None,
    latex: Latex = None,
) -> None:
    """Prove a claim for every instance up to a size, or find the exact worst ratio.

    Example:
        schedcheck prove mine.py:lpt --problem 'P2||Cmax' --size 5
        schedcheck prove mine.py:moore --problem '1||sum U_j' --claim exact --size 6 \\
          --assume due-date-order
    """
    from ..verify.symbolic import proving

    if target is None:
        raise InputError("name the target: file.py:function, or a built-in method")
    reports = Reports(as_json, html, junit, latex, [target.rpartition(":")[0] or target])
    with _progress_bar(size) as progress:
        result = proving.prove(
            target,
            problem,
            claim,
            size=size,
            call=call,
            returns=returns,
            one_based=one_based,
            assume=options.listed(assume),
            settings=options.assignments(assigned),
            edges=edges,
            positive=positive,
            eps=eps,
            max_number=max_number,
            time_limit=time_limit,
            call_limit=call_limit,
            memory_mb=memory,
            workers=workers,
            out=out,
            progress=progress,
        )
    reports.finish(result)

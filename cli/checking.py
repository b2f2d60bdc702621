"""`schedcheck check` and `schedcheck hunt`, which take the same options."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..problems.core.errors import InputError
from . import options
from .output import Reports, progress_bar

_YOUR_CODE = "Your code"
Call = Annotated[
    str | None,
    Option(
        "--call",
        metavar="EXPR",
        help="Call the file by this Python expression, which sees the problem's fields, n and eps.",
        rich_help_panel=_YOUR_CODE,
    ),
]
Returns = Annotated[
    str | None,
    Option(
        "--returns",
        metavar="WHAT",
        help="sequence, machines, batches, value, profit, on-time, late, selection, assignment, "
        "start or completion; or a tuple such as profit,selection, with _ to skip a part.",
        rich_help_panel=_YOUR_CODE,
    ),
]
Layout = Annotated[
    str | None,
    Option(
        "--layout",
        metavar="TEXT",
        help="The lines of the program's input, such as 'n; p w d'. It prints plain numbers.",
        rich_help_panel=_YOUR_CODE,
    ),
]
OneBased = Annotated[
    bool,
    Option("--one-based", help="It numbers jobs and machines from 1.", rich_help_panel=_YOUR_CODE),
]


def _command(name: str, description: str) -> Callable[..., None]:
    def command(
        target: Annotated[
            str | None,
            Argument(
                metavar="[TARGET]", help="file.py:function, module:function, or a built-in method."
            ),
        ] = None,
        problem: options.Problem = None,
        claim: Annotated[
            str | None, Option(metavar="C", help="exact, fptas, ratio=R or feasible.")
        ] = None,
        program: Annotated[
            str | None,
            Option(
                "--command",
                metavar="CMD",
                help="Check this program: an instance in, an answer out.",
            ),
        ] = None,
        keep_alive: Annotated[
            bool, Option("--keep-alive", help="Send every instance to one process.")
        ] = False,
        plain: Annotated[
            bool, Option("--plain", help="Use the whitespace format in place of JSON.")
        ] = False,
        call: Call = None,
        returns: Returns = None,
        one_based: OneBased = False,
        layout: Layout = None,
        instances: Annotated[
            int | None, Option(metavar="N", help="Try this many, so that the run can be repeated.")
        ] = None,
        time_limit: Annotated[
            float | None, Option(metavar="S", help="Seconds to search; 10 without --instances.")
        ] = None,
        seed: options.Seed = 0,
        size: Annotated[
            int | None, Option(metavar="N", help="Only instances of this many jobs.")
        ] = None,
        edges: Annotated[bool, Option("--edges", help="Add zeros and negative due dates.")] = False,
        positive: Annotated[
            bool, Option("--positive", help="Keep due dates, setups and costs above 0 too.")
        ] = False,
        assume: options.Assume = None,
        assigned: Annotated[
            list[str] | None,
            Option(
                "--set", metavar="KEY=VALUE", help="An objective or a variant, such as variant=P3."
            ),
        ] = None,
        eps: Annotated[
            list[str] | None, Option(metavar="E", help="Only this ε; repeatable.")
        ] = None,
        fresh: Annotated[
            bool, Option("--fresh", help="Leave out the recorded and the saved cases.")
        ] = False,
        out: Annotated[
            Path | None,
            Option(
                metavar="DIR", help="Save a failure here, as JSON and as a test; try those first."
            ),
        ] = None,
        max_number: Annotated[int, Option(metavar="N", help="The largest length or weight.")] = 10
        ** 9,
        call_limit: Annotated[
            float, Option(metavar="S", help="Seconds for one call of the target.")
        ] = 2,
        memory: Annotated[int, Option(metavar="MB", help="Memory for the target.")] = 2000,
        as_json: options.AsJson = False,
        html: options.Html = None,
        junit: options.Junit = None,
        latex: options.Latex = None,
        workers: options.Workers = 1,
        scheduler: options.Scheduler = None,
        store: options.Store = None,
    ) -> None:
        from ..verify import checking
        from ..verify.targets.kinds import Command

        if (target is None) == (program is None):
            raise InputError("name one target: file.py:function, a built-in method, or --command")
        if program is None and (keep_alive or plain):
            raise InputError("--keep-alive and --plain are about a program: give --command")
        chosen = options.assignments(assigned)
        if chosen.keys() - {"objective", "variant"}:
            raise InputError(
                "a search varies the numbers itself: --set takes only objective or variant"
            )
        reports = Reports(
            as_json, html, junit, latex, [store, target and target.rpartition(":")[0]]
        )
        with progress_bar("Searching", store) as progress:
            result = getattr(checking, name)(
                target or Command(program or "", keep_alive, plain),
                problem,
                claim,
                call=call,
                returns=returns,
                one_based=one_based,
                layout=layout,
                instances=instances,
                time_limit=time_limit,
                seed=seed,
                size=size,
                edges=edges,
                positive=positive,
                fresh=fresh,
                assume=[*options.listed(assume), *map(str, chosen.values())],
                eps=eps,
                out=out,
                max_number=max_number,
                call_limit=call_limit,
                memory_mb=memory,
                workers=workers,
                scheduler=scheduler,
                store=store,
                progress=progress,
            )
        timed = instances is None and result.instances
        reports.finish(result, repeat=["--instances", str(result.instances)] if timed else [])

    command.__doc__ = description
    return command


check = _command("check", "Search for a small counterexample to an algorithm's claim.")
hunt = _command("hunt", "Search for an algorithm's worst ratio, at each size.")

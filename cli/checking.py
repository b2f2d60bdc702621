"""`schedcheck check` and `schedcheck hunt`, which take the same options."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..problems.core.errors import InputError
from ..verify import defaults
from . import options
from .output import Reports, progress_bar

_CODE, _INSTANCES, _EFFORT = "Your code", "The instances", "Limits"


def _option(flag: str, metavar: str | None, panel: str | None, text: str) -> Any:
    return Option(flag, metavar=metavar, help=text, rich_help_panel=panel)


Target = Annotated[
    str | None,
    Argument(
        metavar="[TARGET]",
        help="file.py:function, book.ipynb:function, module:function, or a built-in method. "
        "With --call, the file alone.",
    ),
]
Claim = Annotated[
    str | None,
    _option(
        "--claim",
        "C",
        None,
        "exact, fptas, ratio=R (a number or a formula), feasible, "
        "lower-bound, upper-bound or lemma.",
    ),
]
Time = Annotated[
    str | None,
    _option("--time", "FORMULA", None, "Also claim this running time, such as 'n**2/eps'."),
]
Call = Annotated[
    str | None,
    _option(
        "--call",
        "EXPR",
        _CODE,
        "Call the file by this Python expression, which sees the problem's fields, n and eps.",
    ),
]
Returns = Annotated[
    str | None,
    _option(
        "--returns",
        "WHAT",
        _CODE,
        "sequence, machines, batches, value, profit, on-time, late, selection, late-flags, "
        "assignment, position, lengths, start or completion; "
        "or a tuple such as profit,selection, with _ to skip a part.",
    ),
]
OneBased = Annotated[
    bool, _option("--one-based", None, _CODE, "It numbers jobs and machines from 1.")
]
Program = Annotated[
    str | None,
    _option("--command", "CMD", _CODE, "Check this program: an instance in, an answer out."),
]
Layout = Annotated[
    str | None,
    _option(
        "--layout",
        "TEXT",
        _CODE,
        "The lines of the program's input, such as 'n; p w d'. It prints plain numbers.",
    ),
]
Plain = Annotated[
    bool,
    _option("--plain", None, _CODE, "The program uses schedcheck's whitespace format, not JSON."),
]
KeepAlive = Annotated[
    bool, _option("--keep-alive", None, _CODE, "Send every instance to one process.")
]
Size = Annotated[
    int | None, _option("--size", "N", _INSTANCES, "Only instances of this many jobs.")
]
Settings = Annotated[
    list[str] | None,
    _option(
        "--set",
        "KEY=VALUE",
        _INSTANCES,
        "Fix a number of the instance, the objective or the variant, as in m=3; repeatable.",
    ),
]
Edges = Annotated[bool, _option("--edges", None, _INSTANCES, "Add zeros and negative due dates.")]
Positive = Annotated[
    bool, _option("--positive", None, _INSTANCES, "Keep due dates, setups and costs above 0 too.")
]
MaxNumber = Annotated[
    int, _option("--max-number", "N", _INSTANCES, "The largest length or weight.")
]
Epsilons = Annotated[
    list[str] | None, _option("--eps", "E", _INSTANCES, "Only this ε; repeatable.")
]
Fresh = Annotated[
    bool, _option("--fresh", None, _INSTANCES, "Leave out the recorded and the saved cases.")
]
Count = Annotated[
    int | None,
    _option("--instances", "N", _EFFORT, "Try this many, so that the run can be repeated."),
]
TimeLimit = Annotated[
    float | None,
    _option(
        "--time-limit",
        "S",
        _EFFORT,
        f"Seconds to search; {defaults.SEARCH_SECONDS:g} without --instances.",
    ),
]
CallLimit = Annotated[
    float, _option("--call-limit", "S", _EFFORT, "Seconds for one call of the target.")
]
Memory = Annotated[int, _option("--memory", "MB", _EFFORT, "Memory for the target.")]
Out = Annotated[
    Path | None,
    _option(
        "--out",
        "DIR",
        options.OUTPUT,
        "Save a failure here, as JSON and as a test; try those first.",
    ),
]


def _command(name: str, description: str) -> Callable[..., None]:
    def command(
        target: Target = None,
        problem: options.Problem = None,
        claim: Claim = None,
        time: Time = None,
        call: Call = None,
        returns: Returns = None,
        one_based: OneBased = False,
        program: Program = None,
        layout: Layout = None,
        plain: Plain = False,
        keep_alive: KeepAlive = False,
        size: Size = None,
        assume: options.Assume = None,
        assigned: Settings = None,
        edges: Edges = False,
        positive: Positive = False,
        max_number: MaxNumber = defaults.MAX_NUMBER,
        eps: Epsilons = None,
        fresh: Fresh = False,
        seed: options.Seed = 0,
        instances: Count = None,
        time_limit: TimeLimit = None,
        call_limit: CallLimit = defaults.CALL_SECONDS,
        memory: Memory = defaults.MEMORY_MB,
        out: Out = None,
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
        source = target and (target.rpartition(":")[0] or target)
        reports = Reports(as_json, html, junit, latex, [store, source])
        with progress_bar("Searching", store) as progress:
            result = getattr(checking, name)(
                target or Command(program or "", keep_alive, plain),
                problem,
                claim,
                time=time,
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
                assume=options.listed(assume),
                settings=options.assignments(assigned),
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


check = _command(
    "check",
    """Search for a small counterexample to an algorithm's claim.

    Example:
        schedcheck check mine.py:solve --problem '1||sum w_j U_j' --claim exact
        schedcheck check my.py --call 'f(value, size, capacity)' --problem knapsack --claim exact
        schedcheck check --command ./lpt --layout 'n m; *p' --problem 'P||Cmax' --claim ratio=4/3
    """,
)
hunt = _command(
    "hunt",
    """Search for an algorithm's worst ratio, at each size.

    Example:
        schedcheck hunt mine.py:greedy --problem 'P||Cmax' --set m=3
    """,
)

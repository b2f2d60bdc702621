"""`schedcheck verify` and `schedcheck report`."""

from pathlib import Path
from typing import Annotated, NoReturn

from typer import Argument, Option

from ..problems import Instance
from ..problems.core.claim import Claim, positive_fraction
from ..problems.core.errors import InputError
from ..report.contents import blocks_of
from ..runtime.limits import DEFAULT_MEMORY_MB, DEFAULT_SOLVER, Settings
from . import options
from .output import Reports, progress_bar

_GIVEN = "An answer made elsewhere"


def _notes(instances: list[Instance]) -> list[str]:
    return list({text: None for instance in instances for text in instance.notes})


def _judge_answers(
    instances: list[Instance],
    path: str,
    claim: Claim,
    eps: list[str],
    settings: Settings,
    reports: Reports,
) -> NoReturn:
    from ..problems.files.answers import load_answers
    from ..report.cross_checks import appraisal_blocks
    from ..verify.cross_check.given_answers import appraise

    if claim.kind == "fptas" and len(eps) != 1:
        raise InputError(
            "the claim fptas needs the ε that the answer was made with: give one --eps"
        )
    fraction = positive_fraction(eps[0]) if claim.kind == "fptas" else None
    result, appraisals = appraise(
        instances, load_answers(path, instances), claim, fraction, settings
    )
    headline, *rest = blocks_of(result)
    blocks = [
        headline,
        *(block for appraisal in appraisals for block in appraisal_blocks(appraisal)),
        *rest,
    ]
    solutions = [appraisal.to_json() for appraisal in appraisals]
    reports.finish(result, blocks, {"solutions": solutions, "notes": _notes(instances)})


def verify(
    files: Annotated[
        list[str] | None,
        Argument(
            metavar="[FILE]...", help="Instance files. Without any, seeded instances are made."
        ),
    ] = None,
    problem: options.Problem = None,
    method: Annotated[
        list[str] | None, Option(metavar="M", help="Only this method or inner claim; repeatable.")
    ] = None,
    eps: Annotated[
        list[str] | None,
        Option(metavar="E", help="ε for the schemes; repeatable. Several by default."),
    ] = None,
    instances: Annotated[
        int | None, Option(metavar="N", help="Seeded instances of each problem. [default: 120]")
    ] = None,
    seed: options.Seed = 0,
    solution: Annotated[
        str | None,
        Option(
            metavar="ANSWER",
            help="Judge the answer in this file, not our methods.",
            rich_help_panel=_GIVEN,
        ),
    ] = None,
    claim: Annotated[
        str,
        Option(
            metavar="C",
            help="What --solution claims: feasible, exact, fptas or ratio=R.",
            rich_help_panel=_GIVEN,
        ),
    ] = "feasible",
    time_limit: Annotated[
        float,
        Option(
            metavar="S",
            help="Seconds for one method on one instance.",
            rich_help_panel=options.SOLVING,
        ),
    ] = 60,
    details: Annotated[
        bool,
        Option(
            "--details",
            help="Show every method, not a line a problem.",
            rich_help_panel=options.OUTPUT,
        ),
    ] = False,
    as_json: options.AsJson = False,
    html: options.Html = None,
    junit: options.Junit = None,
    latex: options.Latex = None,
    workers: options.Workers = 1,
    scheduler: options.Scheduler = None,
    store: options.Store = None,
    format: options.Format = None,
    assigned: options.Assignments = None,
    columns: options.Columns = None,
    layout: options.FileLayout = None,
    start: options.Start = None,
    unit: options.Unit = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    solver: options.Solver = DEFAULT_SOLVER,
    memory: options.Memory = DEFAULT_MEMORY_MB,
) -> None:
    """Cross-check the algorithms against the oracle, CP-SAT and MILP.

    Example:
        schedcheck verify --problem 'P||Cmax' --instances 40 --details
    """
    from ..report.cross_checks import cross_check_blocks
    from ..solving.solve import checked_settings
    from ..verify.cross_check.checking import DEFAULT_COUNT, cross_check

    reports = Reports(as_json, html, junit, latex, [*(files or ()), solution, store])
    if not files and (solution or format or assigned or columns or layout or start):
        raise InputError(
            "--solution, --set and the options for reading are about a file: "
            "name the instance's file"
        )
    reading = options.Reading(
        problem, format, assigned, columns, layout, start, unit, encoding, decimal
    )
    given = reading.instances(files) if files else None
    if given and solution:
        settings = checked_settings(time_limit, solver, memory)
        _judge_answers(given, solution, Claim.parse(claim), options.listed(eps), settings, reports)
    if given and instances is not None and instances > 0:
        given = given[:instances]
    with progress_bar("Verifying", store) as progress:
        result = cross_check(
            given,
            problem=problem,
            method=options.listed(method),
            eps=eps,
            count=DEFAULT_COUNT if instances is None else instances,
            seed=seed,
            time_limit=time_limit,
            solver=solver,
            memory_mb=memory,
            workers=workers,
            scheduler=scheduler,
            store=store,
            progress=progress,
        )
    notes = {"notes": _notes(given)} if given else None
    reports.finish(result, more_json=notes, printed=cross_check_blocks(result, in_full=details))


def report(
    store: Annotated[Path, Argument(metavar="FILE", help="A file that --store made.")],
    problem: Annotated[
        str | None,
        Option(metavar="FILE:NAME", help="Your own problem, to show answers with their times."),
    ] = None,
    as_json: options.AsJson = False,
    html: options.Html = None,
    junit: options.Junit = None,
    latex: options.Latex = None,
) -> None:
    """Show a stored campaign, finished or not.

    Example:
        schedcheck report campaign.db --html campaign.html
    """
    from ..problems.own.choosing import chosen_problem
    from ..verify.stored import stored_result

    Reports(as_json, html, junit, latex, [store]).finish(
        stored_result(store, chosen_problem(problem) if problem else None)
    )

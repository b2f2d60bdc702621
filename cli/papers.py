"""`schedcheck errata` and `schedcheck study`."""

from typing import Annotated

from typer import Argument, Option

from ..problems.core.errors import InputError, shown
from . import options
from .output import Reports, progress_bar


def errata(
    faults: Annotated[
        list[str] | None,
        Argument(
            metavar="[FAULT]...", help="Such as KM1. A named erratum is shown with its schedules."
        ),
    ] = None,
    as_json: options.AsJson = False,
    html: options.Html = None,
    latex: options.Latex = None,
) -> None:
    """Replay the papers' errata and their repairs, each with its grade.

    Example:
        schedcheck errata KM1 --latex km1.tex
    """
    from ..report.papers import errata_blocks
    from ..verify.papers import errata as replays

    reports = Reports(as_json, html, latex=latex)
    result = replays.errata(faults or ())
    reports.finish(result, printed=errata_blocks(result, in_full=bool(faults)))


def study(
    name: Annotated[str, Argument(metavar="NAME", help="huo: section 4.2 of Huo, Leung and Zhao.")],
    full: Annotated[
        bool, Option("--full", help="All 3,000 instances, not a sample of 120.")
    ] = False,
    instances: Annotated[int | None, Option(metavar="N", help="The first N instances.")] = None,
    clamp: Annotated[
        bool, Option("--clamp/--keep-negative", help="Clamp negative due dates to 0, or keep them.")
    ] = False,
    seed: options.Seed = 0,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds to prove one optimum.")] = 600,
    as_json: options.AsJson = False,
    html: options.Html = None,
    workers: options.Workers = 1,
    scheduler: options.Scheduler = None,
    store: options.Store = None,
) -> None:
    """Rerun a paper's experiment, beside its published figures.

    Example:
        schedcheck study huo --instances 24 --workers 2
    """
    from ..solving.solve import checked_seconds
    from ..verify.campaigns.runner import Campaign
    from ..verify.papers import huo

    if name != "huo":
        raise InputError(f"there is no study {shown(name)}: use huo")
    checked_seconds(time_limit)
    reports = Reports(as_json, html, inputs=[store])
    count = instances if instances is not None else huo.FULL if full else huo.QUICK
    with progress_bar("Studying", store) as progress:
        result = huo.study(
            count, seed, clamp, time_limit, Campaign(workers, scheduler, store, progress)
        )
    reports.finish(result)

"""`check` and `hunt`: put a target's claim to the test."""

import hashlib
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import fields, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ..problems.core.claim import Claim, positive_fraction
from ..problems.core.errors import InputError
from ..problems.core.instance import Instance
from ..problems.core.problem import Problem
from ..problems.names import instance_from
from ..solving.solve import Eps, as_list
from . import defaults
from .campaigns.runner import Campaign, Chunk, Progress, split
from .counterexample import Counterexample
from .definitions import definitions_of
from .growth.claims import TimeClaim
from .lemmas.targets import as_claimed, within_reach
from .search import preparation, saving
from .search.calibration import Calibration
from .search.conclusion import conclude
from .search.misreading import refuse_misreading, usual_output
from .search.options import Assumption, Options, with_keywords_of
from .search.phases import Search
from .search.results import CheckResult, check_result, space_of
from .search.space import EPSILONS, Space
from .search.trials import Referee
from .symbolic.share import SymbolicShare
from .targets.answers import UnreadableError
from .targets.convention import USUAL, Convention
from .targets.idle_runners import keep, new_runner, retire_all
from .targets.kinds import BuiltIn, Case, Command, Target, pickled_by_value
from .targets.python_runner import PythonRunner
from .targets.runner import Limits, Runner

DEFAULT_LIMITS = Limits(defaults.CALL_SECONDS, defaults.MEMORY_MB)
# The default values of ε in stores that were begun when those still included 1.
_FORMER_EPSILONS = ["1", "1/2", "1/2", "1/3", "1/4", "1/5", "1/10", "1/10", "3/4", "1/20"]


def _setup(runner: Runner, claim: Claim, space: Space, options: Options) -> dict[str, Any]:
    """What is settled once for a campaign, and kept in its store."""
    seconds = None if options.instances else max(5, (options.time_limit or 0) / 2)
    by_user = not isinstance(runner, PythonRunner) or not isinstance(runner.target, BuiltIn)
    try:
        calibration = Calibration(runner, claim, space, seconds)
        # A lemma's time goes on our own enumeration, for which the space is already cut down.
        fitted, known = space if claim.kind == "lemma" else calibration.fitted(), list[Case]()
    except UnreadableError:
        refuse_misreading(runner, claim, space)  # which may know the remedy
        raise
    if by_user and not calibration.hang:
        refuse_misreading(runner, claim, fitted)
    if not options.fresh:
        known += preparation.known_cases(fitted, Path(options.out) if options.out else None)
    if by_user:
        known += calibration.crashes
    if not calibration.hang:
        runner.warm_up()  # before the search's time starts to run
    limits = ("max_size", "max_time", "max_weight")
    return {
        **{name: getattr(fitted, name) for name in limits},
        "asked": {name: getattr(space, name) for name in limits},
        "known": [[instance.to_json(), eps and str(eps)] for instance, eps in known],
        "obstacles": calibration.obstacles,
        "hang": calibration.hang and calibration.hang.to_json(),
        **preparation.how_it_is_called(runner, options.convention),
        "printed": (runner.printed().splitlines() or [""])[0][:200],
    }


def _begun_with_former_epsilons(path: str | os.PathLike[str] | None) -> bool:
    if path is None or not os.path.isfile(path):
        return False
    from .campaigns.store import Store

    # A file that is no store is refused, with the right remedy, when the campaign opens it.
    with suppress(InputError), closing(Store(path)) as store:
        return bool(store.fact("identity").get("eps") == _FORMER_EPSILONS)
    return False


def _chunks(search: Search, instances: int | None) -> Iterator[Chunk]:
    light = replace(search, known=())
    for number, size in split(instances, search.chunk_size):
        yield Chunk(number, size, partial((light if number else search).run_chunk, number, size))


def _prepare(
    given: preparation.Given,
    problem: Problem | str | None,
    claim: str | None,
    options: Options,
    hunting: bool,
) -> tuple[Target, Runner, Claim, Space]:
    target, problem = preparation.resolved(given, problem, options.convention)
    target = as_claimed(target, claim, problem, thorough=options.size is not None)
    assumed = options.assumed
    wanted = Space(
        problem,
        predicates=tuple(pickled_by_value(x) for x in assumed if not isinstance(x, str)),
        edges=options.edges,
        positive=options.positive,
        size=options.size,
        epsilons=tuple(map(positive_fraction, as_list(options.eps, str | int | float | Fraction))),
        max_time=options.max_number,
        max_weight=options.max_number,
    )
    runner = new_runner(target, options.limits)
    try:
        parsed = preparation.claim_of(target, runner, claim, hunting)
        named = [x for x in assumed if isinstance(x, str)]
        space = preparation.space_for(target, runner, parsed, named, wanted, hunting)
        if isinstance(target, Command) and target.convention.layout:
            runner.convention = usual_output(runner, parsed, space)
            target = replace(target, convention=runner.convention)
        return target, runner, parsed, within_reach(space, parsed)
    except BaseException:
        runner.close()
        raise


def _identity(
    target: Target, claim: Claim, space: Space, options: Options, hunting: bool
) -> dict[str, Any]:
    """What decides a campaign's results. A store is resumed only if all of it is the same."""
    identity: dict[str, Any] = {
        "command": "hunt" if hunting else "check",
        "target": target.label,
        "problem": space.problem.name,
        "claim": str(claim),
        "seed": options.seed,
        "target's code": target.fingerprint(),
        "assumptions": list(space.assumptions),
        "predicates": [
            hashlib.sha256(pickled_by_value(x, for_hashing=True)).hexdigest()[:24]
            for x in options.assumed
            if not isinstance(x, str)
        ],
        "edges": space.edges,
        "size": space.size,
        "eps": list(map(str, space.epsilons)),
        "fresh": options.fresh,
        "largest number": options.max_number,
        "limits of a call": list(map(str, options.limits)),
    }
    if space.epsilons == EPSILONS and _begun_with_former_epsilons(options.store):
        identity["eps"] = _FORMER_EPSILONS
    if options.store:
        identity |= definitions_of([space.problem])
    identity |= target.convention.keywords()
    if space.positive:
        identity["positive"] = True
    return identity


def _run(
    given: preparation.Given,
    problem: Problem | str | None,
    claim_text: str | None,
    options: Options,
    hunting: bool,
) -> CheckResult:
    started = time.monotonic()
    seconds = options.time_limit or (None if options.instances else defaults.SEARCH_SECONDS)
    target, runner, claim, space = _prepare(given, problem, claim_text, options, hunting)
    campaign = Campaign(options.workers, options.scheduler, options.store, options.progress)
    with closing(runner):
        timing = TimeClaim.of(options.time, claim, space, options.max_number)
        setup = _setup(runner, claim, space, options)
        if isinstance(runner, PythonRunner):
            target = runner.with_sources()  # after some calls, which may import more files
        identity = _identity(target, claim, space, options, hunting) | timing.identity
        keep(runner, target)
        try:
            with campaign.opened(identity) as store:
                setup = store.settle("setup", lambda: setup) if store else setup
                known = [
                    Case(instance_from(x, space.problem), eps and Fraction(eps))
                    for x, eps in setup["known"]
                ]
                if space.epsilons == EPSILONS:  # older stores hold cases at ε = 1
                    known = [x for x in known if not (x.eps and x.eps >= 1)]
                space = replace(
                    space_of(space.problem, identity, setup),
                    predicates=space.predicates,
                    epsilons=space.epsilons,
                )
                hang = setup.get("hang")
                search = Search(
                    target, runner.limits, claim, space, options.seed, hunting, known, hang
                )
                # However long the start took, the search itself gets half of the time.
                deadline = seconds and max(started + seconds, time.monotonic() + seconds / 2)
                if deadline and (options.workers > 1 or options.scheduler):
                    deadline += 2 * (runner.start_seconds or 0)  # each worker starts it anew
                with SymbolicShare(search, None if options.instances else seconds) as share:
                    chunks = share.until_refuted(_chunks(search, options.instances))
                    tally = campaign.run(chunks, store, options.instances, deadline)
                conclusion = conclude(search, tally) or share.conclusion()
                if store and conclusion:
                    conclusion = store.settle("conclusion", lambda: conclusion)
                growth = timing.measured(search, conclusion, store)
        finally:
            retire_all()
    result = check_result(space.problem, identity, setup, tally, conclusion, growth=growth)
    result = share.added_to(result)
    example = result.counterexample or result.worst
    if example and options.out:
        try:
            result = replace(result, saved=saving.save(example, target, claim, Path(options.out)))
        except (InputError, OSError) as error:
            result = replace(result, notes=[*result.notes, f"The instance was not saved: {error}."])
    return replace(result, seconds=time.monotonic() - started)


def check(
    target: preparation.Given,
    problem: Problem | str | None = None,
    claim: str | None = None,
    *,
    time: str | None = None,
    call: str | None = None,
    returns: str | Sequence[str] | None = None,
    one_based: bool = False,
    layout: str | None = None,
    instances: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    size: int | None = None,
    edges: bool = False,
    positive: bool = False,
    fresh: bool = False,
    assume: Assumption | Sequence[Assumption] = (),
    settings: Mapping[str, int | str] | None = None,
    eps: Eps | Sequence[Eps] | None = None,
    out: str | os.PathLike[str] | None = None,
    max_number: int = defaults.MAX_NUMBER,
    call_limit: float = DEFAULT_LIMITS.seconds,
    memory_mb: int = DEFAULT_LIMITS.memory_mb,
    workers: int = 1,
    scheduler: str | None = None,
    store: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """Search for an instance on which the target breaks its claim, and shrink it.

    Parameters
    ----------
    target : callable, str or Command
        A function, "file.py:function", "book.ipynb:function", "module:function", a built-in
        method's name, or a program. It runs in a process of its own.
    problem : Problem or str, optional
        A name, three-field notation, "file.py:name", or a problem of your own. A built-in method
        knows its own.
    claim : str, optional
        "exact", "fptas", "ratio=R" (a number or a formula), "feasible", "lower-bound",
        "upper-bound" or "lemma". A built-in method knows its own.
    time : str, optional
        A claimed running time, such as "n**2/eps". Growth clearly past it is "undecided".
    call : str, optional
        A Python expression that calls the target. It sees the names of the target's file, and
        over them the problem's fields, `n` and `eps`.
    returns : str or sequence of str, optional
        What the result is, such as "profit", "on-time" or "profit,selection". By default it is
        an answer, its value, or both.
    one_based : bool
        The target numbers jobs and machines from 1.
    layout : str, optional
        The lines of a program's input, such as "n; p w d". It then prints plain numbers.
    instances : int, optional
        Try exactly this many, so that the same seed repeats the run.
    time_limit : float, optional
        Seconds to search.
    seed : int
        The seed of every random choice.
    size : int, optional
        Try only instances of this many jobs.
    edges : bool
        Add zeros and negative due dates.
    positive : bool
        Keep due dates, setups and costs above 0 too.
    fresh : bool
        Leave out the recorded hard cases, and those saved in `out`.
    assume : str, callable, or a sequence of those
        Special cases by name, or tests that an instance must pass.
    settings : mapping, optional
        What every instance shares: a number, as in {"m": 3}, the objective or the variant.
    eps : number, str, or a sequence of those, optional
        Try only these values of ε.
    out : path, optional
        A folder in which to save a failure, as JSON and as a test. Its cases are tried first.
    max_number : int
        The largest length or weight.
    call_limit : float
        Seconds for one call of the target.
    memory_mb : int
        Megabytes for the target's process.
    workers : int
        How many local processes search.
    scheduler : str, optional
        The address of a Dask cluster to search on, on a trusted network.
    store : path, optional
        A file that keeps the campaign, so that the same call resumes it.
    progress : callable, optional
        Called with the number of instances done, and the total or None.

    Returns
    -------
    CheckResult
        Its `verdict` is "holds", "violated" or "undecided", and a violation has a
        `counterexample`. Without `instances` or `time_limit` the search takes 10 seconds.

    Raises
    ------
    InputError
        If the target cannot be loaded or called, or its results fit only another reading.

    Examples
    --------
    >>> def by_due_date(p, d):
    ...     return sorted(range(len(p)), key=lambda job: d[job])
    >>> check(by_due_date, "1||Lmax", "exact", instances=200).verdict
    'holds'
    >>> check(by_due_date, "tardy-jobs", "exact", instances=2000).counterexample.instance.size
    2
    """
    given = locals()
    options = Options(**{field.name: given[field.name] for field in fields(Options)})
    return _run(target, problem, claim, options, hunting=False)


@with_keywords_of(check)
def hunt(
    target: preparation.Given,
    problem: Problem | str | None = None,
    claim: str | None = None,
    **options: Any,
) -> CheckResult:
    """Search for the target's worst ratio at each size, going on after a violation.

    Parameters
    ----------
    target : callable, str or Command
        A function, its name, a built-in method's name or a program, as for `check`.
    problem : Problem or str, optional
        A name, three-field notation, or a problem of your own.
    claim : str, optional
        As for `check`. Without one, your own target claims only to be feasible.

    Returns
    -------
    CheckResult
        With `worst_ratio`, the instance `worst` that has it, and `worst_by_size`.

    Examples
    --------
    >>> hunt("lpt", "P2||Cmax", size=5, instances=3000).worst_ratio
    Fraction(7, 6)
    """
    return _run(target, problem, claim, Options(**options), hunting=True)


def check_one(
    given: preparation.Given,
    instance: Instance,
    claim: str,
    eps: Eps | None,
    earlier: Sequence[tuple[Instance, Eps | None]] = (),
    convention: Convention = USUAL,
) -> tuple[str, Counterexample]:
    """The verdict on a single instance, with both answers."""
    target, _ = preparation.resolved(given, instance.definition, convention)
    target = as_claimed(target, claim, instance.definition, thorough=True)
    parsed = Claim.parse(claim)
    case = Case(
        instance, None if eps is None and parsed.kind != "fptas" else positive_fraction(eps)
    )
    with closing(new_runner(target, DEFAULT_LIMITS)) as runner:
        runner.replay([Case(x, None if e is None else positive_fraction(e)) for x, e in earlier])
        (trial,) = Referee(runner, parsed).trials([case])
    return trial.judgement.verdict, trial.example()

"""`check` and `hunt`: put a target's claim to the test."""

import hashlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ..problems.core.claim import Claim, positive_fraction
from ..problems.core.errors import InputError, shown
from ..problems.core.instance import Instance
from ..problems.core.problem import Problem
from ..problems.names import instance_from
from ..solving.solve import Eps, as_list, checked_seconds
from .campaigns.runner import Campaign, Chunk, Progress, split
from .counterexample import Counterexample
from .definitions import definitions_of
from .search import preparation, saving
from .search.calibration import Calibration
from .search.conclusion import conclude
from .search.misreading import refuse_misreading, usual_output
from .search.phases import Search
from .search.results import CheckResult, check_result, space_of
from .search.space import EPSILONS, MAX_FIXED_SIZE, MAX_NUMBER, Space
from .search.trials import Referee
from .targets.answers import UnreadableError
from .targets.convention import USUAL, Convention
from .targets.kinds import BuiltIn, Case, Command, Target, pickled_by_value
from .targets.lending import keep, new_runner, retire_all
from .targets.python_runner import PythonRunner
from .targets.runner import Limits, Runner

DEFAULT_SECONDS = 10.0
DEFAULT_LIMITS = Limits(seconds=2.0, memory_mb=2000)
# The default values of ε in stores that were begun when those still included 1.
_FORMER_EPSILONS = ["1", "1/2", "1/2", "1/3", "1/4", "1/5", "1/10", "1/10", "3/4", "1/20"]

Assumption = str | Callable[[Any], bool]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keyword arguments of `check` and `hunt`."""

    instances: int | None = None
    time_limit: float | None = None
    seed: int = 0
    size: int | None = None
    edges: bool = False
    positive: bool = False
    fresh: bool = False
    assume: Assumption | Sequence[Assumption] = ()
    eps: Eps | Sequence[Eps] | None = None
    out: str | os.PathLike[str] | None = None
    max_number: int = MAX_NUMBER
    call_limit: float = DEFAULT_LIMITS.seconds
    memory_mb: int = DEFAULT_LIMITS.memory_mb
    workers: int = 1
    scheduler: str | None = None
    store: str | os.PathLike[str] | None = None
    progress: Progress | None = None
    call: str | None = None
    returns: str | Sequence[str] | None = None
    one_based: bool = False
    layout: str | None = None

    def __post_init__(self) -> None:
        checked_seconds(self.time_limit)
        checked_seconds(self.call_limit, "the limit for a call")
        ranges = {
            "instances": 10**15,
            "size": MAX_FIXED_SIZE,
            "max_number": 10**30,
            "memory_mb": 10**9,
        }
        for name, most in ranges.items():
            value = getattr(self, name)
            if value is not None and not 1 <= value <= most:
                raise InputError(f"{name} is {shown(value)}: give a number from 1 to {most:,}")
        if self.edges and self.positive:
            raise InputError("--edges adds zeros, and --positive leaves them out: give only one")
        if self.out is not None and os.path.exists(self.out) and not os.path.isdir(self.out):
            raise InputError(f"{self.out} is a file: give a folder for the counterexample")


def _setup(runner: Runner, claim: Claim, space: Space, options: Options) -> dict[str, Any]:
    """What is settled once for a campaign, and kept in its store."""
    seconds = None if options.instances else max(5, (options.time_limit or 0) / 2)
    by_user = not isinstance(runner, PythonRunner) or not isinstance(runner.target, BuiltIn)
    try:
        calibration = Calibration(runner, claim, space, seconds)
        fitted, known = calibration.fitted(), list[Case]()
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


def _assumed(options: Options) -> Sequence[Assumption]:
    given = options.assume
    return [given] if isinstance(given, str) or callable(given) else given


def _prepare(
    given: preparation.Given,
    problem: Problem | str | None,
    claim: str | None,
    options: Options,
    hunting: bool,
) -> tuple[Target, Runner, Claim, Space]:
    target, problem = preparation.resolved(
        given,
        problem,
        Convention.of(options.call, options.returns, options.one_based, options.layout),
    )
    assumed = _assumed(options)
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
    runner = new_runner(target, Limits(options.call_limit, options.memory_mb))
    try:
        parsed = preparation.claim_of(target, runner, claim, hunting)
        named = [x for x in assumed if isinstance(x, str)]
        space = preparation.space_for(target, runner, parsed, named, wanted, hunting)
        if isinstance(target, Command) and target.convention.layout:
            runner.convention = usual_output(runner, parsed, space)
            target = replace(target, convention=runner.convention)
        return target, runner, parsed, space
    except BaseException:
        runner.close()
        raise


def _run(
    given: preparation.Given,
    problem: Problem | str | None,
    claim_text: str | None,
    options: Options,
    hunting: bool,
) -> CheckResult:
    started = time.monotonic()
    seconds = options.time_limit or (None if options.instances else DEFAULT_SECONDS)
    target, runner, claim, space = _prepare(given, problem, claim_text, options, hunting)
    campaign = Campaign(options.workers, options.scheduler, options.store, options.progress)
    with closing(runner):
        setup = _setup(runner, claim, space, options)
        if isinstance(runner, PythonRunner):
            target = runner.with_sources()  # after some calls, which may import more files
        identity = {
            "command": "hunt" if hunting else "check",
            "target": target.label,
            "problem": space.problem.name,
            "claim": str(claim),
            "seed": options.seed,
            "target's code": target.fingerprint(),
            "assumptions": list(space.assumptions),
            "predicates": [
                hashlib.sha256(pickled_by_value(x, for_hashing=True)).hexdigest()[:24]
                for x in _assumed(options)
                if not isinstance(x, str)
            ],
            "edges": space.edges,
            "size": space.size,
            "eps": list(map(str, space.epsilons)),
            "fresh": options.fresh,
            "largest number": options.max_number,
            "limits of a call": list(map(str, runner.limits)),
        }
        unasked = space.epsilons == EPSILONS
        if unasked and _begun_with_former_epsilons(options.store):
            identity["eps"] = _FORMER_EPSILONS
        if options.store:
            identity |= definitions_of([space.problem])
        identity |= target.convention.keywords()
        if space.positive:
            identity["positive"] = True
        keep(runner, target)
        try:
            with campaign.opened(identity) as store:
                setup = store.settle("setup", lambda: setup) if store else setup
                known = [
                    Case(instance_from(x, space.problem), eps and Fraction(eps))
                    for x, eps in setup["known"]
                ]
                known = [x for x in known if not (unasked and x.eps and x.eps >= 1)]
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
                tally = campaign.run(
                    _chunks(search, options.instances), store, options.instances, deadline
                )
                conclusion = conclude(search, tally)
                if store and conclusion:
                    conclusion = store.settle("conclusion", lambda: conclusion)
        finally:
            retire_all()
    result = check_result(space.problem, identity, setup, tally, conclusion)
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
    **options: Any,
) -> CheckResult:
    """Search for an instance on which the target breaks its claim, and shrink it.

    The target is a function, "file.py:function", "module:function", a built-in method's name,
    or a Command. The search takes `time_limit` seconds (10 by default), or exactly `instances`
    instances. The other options are those of the command; docs/library.md lists them.
    """
    return _run(target, problem, claim, Options(**options), hunting=False)


def hunt(
    target: preparation.Given,
    problem: Problem | str | None = None,
    claim: str | None = None,
    **options: Any,
) -> CheckResult:
    """Like `check`, but go on after a violation, and keep the worst ratio at each size."""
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
    parsed = Claim.parse(claim)
    case = Case(
        instance, None if eps is None and parsed.kind != "fptas" else positive_fraction(eps)
    )
    with closing(new_runner(target, DEFAULT_LIMITS)) as runner:
        runner.replay([Case(x, None if e is None else positive_fraction(e)) for x, e in earlier])
        (trial,) = Referee(runner, parsed).trials([case])
    return trial.judgement.verdict, trial.example()

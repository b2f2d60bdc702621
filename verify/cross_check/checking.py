"""The main job: every method against the oracle, the solvers and the others."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import groupby
from random import Random

from ...algorithms.catalogue import InnerClaim
from ...algorithms.registry import catalogue_of, classical_homes
from ...oracle.batches import solutions, within
from ...oracle.effort import MAX_JOBS
from ...problems.core import exact_json
from ...problems.core.claim import positive_fraction
from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.method import Method
from ...problems.core.problem import Problem
from ...problems.core.special_case import imposed
from ...problems.generators.shapes import SHAPES
from ...problems.names import PROBLEMS, problem_named
from ...problems.own.choosing import chosen_problem
from ...runtime.errors import UnsupportedError
from ...runtime.limits import DEFAULT_MEMORY_MB, DEFAULT_SOLVER, Settings, running
from ...solving.attempt import Attempt
from ...solving.proving import ORACLE_WORK
from ...solving.reference import ORACLE
from ...solving.registry import best_models, methods_of
from ...solving.solve import Eps, as_list, checked_settings
from ..campaigns.runner import Campaign, Chunk, Progress, split
from ..campaigns.tally import Tally
from ..definitions import definitions_of
from ..lemmas.published import Lemma, lemmas_of
from .examination import SKIPPED, Examination
from .results import CrossCheckResult, cross_check_result

DEFAULT_COUNT = 120
DEFAULT_TIME_LIMIT = 60.0
GENERATED_EPS = tuple(map(Fraction, ("1", "1/2", "1/10", "1/4", "1/100", "2", "3/5")))
FILE_EPS = (Fraction(1, 2), Fraction(1, 10))
_CHUNK = 10
_FORMER_DEFAULTS = list(PROBLEMS)[:7]  # of stores that were begun before there were more
_SIZES = (0, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 7, 7, 8, 8, 9, 10, 12)
_LARGE_EVERY = 40

Subject = Method | InnerClaim


@dataclass(frozen=True)
class Selection:
    """What is checked. Built-in methods are held by name, so that it travels light."""

    chosen: tuple[str | Method, ...]
    epsilons: tuple[Fraction, ...]
    settings: Settings

    def subjects(self, problem: Problem) -> list[Subject]:
        known: dict[str, Subject] = {**methods_of(problem)}
        known |= {x.name: x for x in (*catalogue_of(problem).claims, *lemmas_of(problem))}
        if not self.chosen:
            return [x for x in known.values() if not (isinstance(x, Method) and x.printed)]
        found = [known.get(x) if isinstance(x, str) else x for x in self.chosen]
        return [x for x in found if x is not None and x.problem == problem.name]


def _in_reach(subject: Subject, instance: Instance) -> bool:
    if isinstance(subject, InnerClaim):
        return instance.size <= (subject.most_jobs if isinstance(subject, Lemma) else 24)
    return within(instance, ORACLE_WORK) if subject.name == ORACLE else subject.quick_on(instance)


def _is_decidable(instance: Instance) -> bool:
    """Whether the oracle is quick on it, or else the solvers are."""
    if instance.size <= 12 and within(instance, ORACLE_WORK):
        return True
    methods = methods_of(instance.definition)
    models = [methods[name] for name in best_models(methods)]
    return bool(models) and all(model.quick_on(instance) for model in models)


def _meets(subject: Subject, instance: Instance) -> bool:
    return all(instance.definition.special_case(name).holds(instance) for name in subject.needs)


def _examine(
    selection: Selection,
    cases: Sequence[tuple[Instance, list[Subject], Sequence[Fraction]]],
    tally: Tally,
) -> None:
    small = [instance for instance, _, _ in cases if within(instance, ORACLE_WORK)]
    try:
        with running(replace(selection.settings, time_limit=None)):
            solved = dict(zip(map(id, small), solutions(small), strict=True))
    except UnsupportedError:
        solved = {}
    for instance, subjects, epsilons in cases:
        oracle = Attempt.of(instance, solved[id(instance)]) if id(instance) in solved else None
        examination = Examination(instance, selection.settings, tally, oracle)
        entries = examination.entries([x for x in subjects if isinstance(x, Method)], epsilons)
        examination.examine(
            entries, [x for x in subjects if isinstance(x, InnerClaim)], epsilons[0]
        )


def _declare(subjects: Iterable[Subject], tally: Tally) -> None:
    for x in subjects:
        tally.facts["claim", x.problem, x.name] = (
            str(x.claim) if isinstance(x, Method) else x.statement
        )


def _drawn(problem: Problem, seed: int, number: int, retry: int) -> Instance:
    rng, shapes = Random(f"verify/{problem}/{seed}/{number}/{retry}"), list(SHAPES.values())
    size, shape = rng.choice(_SIZES), shapes[(number + retry // 4) % len(shapes)]
    if number % _LARGE_EVERY == _LARGE_EVERY // 2 and not retry:
        size, shape = MAX_JOBS + rng.randint(1, 2), SHAPES[rng.choice(("small", "ties", "zeros"))]
    instance: Instance = problem.draw(rng, size, shape)
    return replace(instance, name=f"{shape.name}-{number}")


def _generated_chunk(
    selection: Selection, problem: Problem, seed: int, numbers: range, seconds: float | None
) -> Tally:
    """A method that cannot take an instance gets a similar one that it can."""
    tally, subjects = Tally(done=len(numbers)), selection.subjects(problem)
    _declare(subjects, tally)
    cases = []
    for number in numbers:
        groups: dict[Instance, list[Subject]] = {}
        waiting = subjects
        for retry in range(50):
            drawn, unplaced = _drawn(problem, seed, number, retry), []
            for subject in waiting:
                instance = imposed(drawn, [problem.special_case(x) for x in subject.needs])
                if (
                    instance is not None
                    and _is_decidable(instance)
                    and _in_reach(subject, instance)
                ):
                    groups.setdefault(instance, []).append(subject)
                else:
                    unplaced.append(subject)
            if not (waiting := unplaced):
                break
        epsilons = selection.epsilons or [GENERATED_EPS[number % len(GENERATED_EPS)]]
        cases += [(instance, group, epsilons) for instance, group in groups.items()]
    _examine(selection, cases, tally)
    return tally


def _given_chunk(
    selection: Selection, instances: Sequence[Instance], seconds: float | None
) -> Tally:
    tally, cases = Tally(done=len(instances)), []
    for instance in instances:
        subjects, run = selection.subjects(instance.definition), []
        _declare(subjects, tally)
        for subject in subjects:
            if not (selection.chosen or _in_reach(subject, instance)):
                why = "too large for a routine run: name it with --method"
                tally.facts.setdefault((SKIPPED, subject.problem, subject.name), why)
            elif isinstance(subject, Method) or _meets(subject, instance):
                run.append(subject)
        cases.append((instance, run, selection.epsilons or FILE_EPS))
    _examine(selection, cases, tally)
    return tally


def _generated(
    selection: Selection, problems: list[Problem], seed: int, count: int
) -> Iterator[Chunk]:
    for turn, size in split(count, _CHUNK):
        numbers = range(turn * _CHUNK, turn * _CHUNK + size)
        for position, problem in enumerate(problems):
            work = partial(_generated_chunk, selection, problem, seed, numbers)
            yield Chunk(turn * len(problems) + position, size, work)


def _given(selection: Selection, instances: list[Instance]) -> Iterator[Chunk]:
    """Small instances go in tens, for the oracle's sake; a large one is a chunk of its own."""
    positions = range(len(instances))
    runs = groupby(positions, lambda k: k // _CHUNK if instances[k].size <= 12 else -1 - k)
    for number, (_, members) in enumerate(runs):
        part = [instances[k] for k in members]
        yield Chunk(number, len(part), partial(_given_chunk, selection, part))


def _check_names(selection: Selection, problems: list[Problem]) -> None:
    everything = replace(selection, chosen=())
    known = dict.fromkeys(
        name
        for problem in problems
        for name in (*methods_of(problem), *(x.name for x in everything.subjects(problem)))
    )
    for name in selection.chosen:
        if isinstance(name, str) and name not in known:
            owner = problems[0] if len(problems) == 1 else "no problem here"
            has = "has no" if len(problems) == 1 else "has the"
            raise InputError(f"{owner} {has} method {shown(name)}: {suggestion(name, known)}")


def _default_problems(selection: Selection, store: str | os.PathLike[str] | None) -> list[Problem]:
    """Those with a name, and the classical algorithms' own. A store goes on with those it began."""
    names = [*PROBLEMS, *classical_homes().values()]
    if store is not None and os.path.isfile(store):
        from ..campaigns.store import Store

        # A file that is no such store is refused, with the right remedy, when it is opened.
        with suppress(InputError, KeyError), closing(Store(store)) as begun:
            stored = begun.fact("identity")["problems"]
            former = [x for x in _FORMER_DEFAULTS if selection.subjects(PROBLEMS[x])]
            names = stored if stored == former else names
    return list(dict.fromkeys(map(problem_named, names)))


def cross_check(
    instances: Instance | Iterable[Instance] | None = None,
    *,
    problem: Problem | str | Sequence[Problem | str] | None = None,
    method: str | Method | Sequence[str | Method] | None = None,
    eps: Eps | Sequence[Eps] | None = None,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    solver: str = DEFAULT_SOLVER,
    memory_mb: int = DEFAULT_MEMORY_MB,
    workers: int = 1,
    scheduler: str | None = None,
    store: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> CrossCheckResult:
    """Check schedcheck's own methods against the oracle, the solvers and one another.

    Parameters
    ----------
    instances
        The instances to use. Without them, seeded ones are made.
    problem
        One problem or several. By default, those with a name and those of the classical
        algorithms.
    method
        One name or several. By default, every sound method, inner claim and lemma.
    eps
        The values of ε for the schemes; several by default.
    count
        The number of seeded instances of each problem.
    seed
        The same seed gives the same instances.
    time_limit
        Seconds for one method on one instance. A method that reaches it is undecided there.
    solver
        The MILP solver: any that PuLP finds.
    memory_mb
        The budget for a dynamic program's tables.
    workers
        How many local processes to use.
    scheduler
        The address of a Dask cluster, on a trusted network.
    store
        A file that keeps the campaign, so that the same call resumes it.
    progress
        Is called with the instances done and their total.

    Returns
    -------
    CrossCheckResult
        With a `verdict`, and one of its `checks` for each problem and method.

    Examples
    --------
    >>> result = cross_check(problem="P||Cmax", method="lpt", count=10)
    >>> result.verdict, result.checks[0].claim
    ('holds', 'ratio=4/3')
    """
    if isinstance(instances, int):
        instances, count = None, instances
    if count < 1:
        raise InputError(f"the number of instances is {count}: give 1 or more")
    selection = Selection(
        tuple(as_list(method, str | Method)),
        tuple(map(positive_fraction, as_list(eps, str | int | float | Fraction))),
        checked_settings(time_limit, solver, memory_mb),
    )
    problems = list(dict.fromkeys(map(chosen_problem, as_list(problem, str | Problem))))
    given, digest = None, None
    if instances is not None:
        given = [
            x for x in as_list(instances, Instance) if not problems or x.definition in problems
        ]
        problems = list(dict.fromkeys(instance.definition for instance in given))
        if store is not None:
            digest = hashlib.sha256(
                exact_json.dumps([x.to_json() for x in given]).encode()
            ).hexdigest()
    problems = problems or _default_problems(selection, store)
    _check_names(selection, problems)
    problems = [name for name in problems if selection.subjects(name)]
    identity = {
        "command": "verify",
        "problems": [x.name for x in problems],
        "methods": [x if isinstance(x, str) else x.name for x in selection.chosen],
        "eps": selection.epsilons,
        "seed": seed if given is None else None,
        "files": None if given is None else digest or "",
        "solver": solver.lower(),
        "time limit": str(time_limit),
        "memory": memory_mb,
        **(definitions_of(problems) if store else {}),
    }
    campaign = Campaign(workers, scheduler, store, progress)
    with campaign.opened(identity) as opened:
        if given is None:
            tally = campaign.run(
                _generated(selection, problems, seed, count), opened, count * len(problems)
            )
        else:
            tally = campaign.run(_given(selection, given), opened, len(given))
    return cross_check_result(identity, tally, problems)

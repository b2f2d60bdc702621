"""`prove`: a claim for every instance up to some size, whatever its numbers."""

import math
import os
import pickle
import time
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

from ...problems.core.claim import EXACT, FEASIBLE, Claim, positive_fraction
from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...solving.solve import Eps, as_list, checked_seconds
from .. import defaults
from ..campaigns.runner import MAX_WORKERS
from ..counterexample import Counterexample
from ..judge import HOLDS, UNDECIDED, VIOLATED
from ..lemmas.targets import as_claimed
from ..search import preparation, saving
from ..search.assumptions import of_settings
from ..search.misreading import refuse_misreading
from ..search.options import Assumption
from ..search.phases import Search
from ..search.space import Space
from ..search.trials import JudgedCase
from ..targets.answers import UnreadableError
from ..targets.convention import Convention
from ..targets.idle_runners import borrowed, retire_all
from ..targets.kinds import Command, pickled_by_value
from ..targets.runner import Limits
from . import PROOF_SECONDS, wording
from .crew import Crew
from .proof import Progress, Proof, Standing
from .question import Question
from .results import ProofResult
from .structures import obstacle

MAX_JOBS = 12
_SMALL_NUMBER = 20
_SAMPLES, _SAMPLE_SECONDS = 200, 3.0
_NO_CEILING = 10**100


def _require_within(name: str, value: Any, most: int) -> None:
    if type(value) is not int or not 1 <= value <= most:
        raise InputError(f"{name} is {shown(value)}: give a whole number from 1 to {most:,}")


def _at_most(ceiling: int, instance: Instance) -> bool:
    free = (column for field, column in instance.numbers().items() if field.values is None)
    return all(abs(x or 0) <= ceiling for column in free for x in column)


def _search(question: Question, size: int) -> Search:
    """Where a counterexample is confirmed and shrunk."""
    space = replace(question.space, max_size=size, max_time=_NO_CEILING, max_weight=_NO_CEILING)
    if question.max_number is not None:
        ceiling = pickle.dumps(partial(_at_most, question.max_number))
        space = replace(space, predicates=(*space.predicates, ceiling))
    return Search(question.target, question.limits, question.claim, space, 0, False)


def _with_small_numbers(search: Search, max_number: int | None) -> Space:
    most = min(_SMALL_NUMBER, max_number or _SMALL_NUMBER)
    return replace(search.space, max_time=most, max_weight=most)


def _sample(proof: Proof, deadline: float) -> None:
    """Random instances: a second opinion on a proof, and where there is none, a last resort."""
    question, doubted = proof.question, proof.standing.doubt is not None
    space, rng = _with_small_numbers(proof.search, question.max_number), Random("prove")
    if not doubted and question.max_number is None:
        space = replace(question.space, max_size=space.max_size)
    stop_at = min(deadline, time.monotonic() + _SAMPLE_SECONDS)
    drawn = islice(iter(partial(space.random_case, rng), None), _SAMPLES * (10 if doubted else 1))
    while time.monotonic() < stop_at and (cases := list(islice(drawn, 50))):
        trials = proof.trials(cases, stop_at)
        if len(trials) < len(cases) or proof.standing.failure:
            return
        worst, proved = proof.standing.worst, proof.standing.proved_size
        ratios = (_ratio(trial) for trial in trials if trial.case.instance.size <= proved)
        if worst and max(ratios, default=0) > worst.ratio:
            proof.distrust_all("a random instance exceeds the worst ratio that z3 found")


def _ratio(trial: JudgedCase) -> Fraction | float:
    return math.inf if trial.judgement.unbounded else trial.judgement.ratio or 0


def _worst_example(proof: Proof) -> Counterexample | None:
    """The oracle must agree with the ratio that z3 has found, or nothing is claimed."""
    worst = proof.standing.worst
    if worst is None or worst.case is None:
        return None
    (trial,) = proof.trials([worst.case])
    found = _ratio(trial)
    if found != worst.ratio if worst.attained else not 1 < found < worst.ratio:
        proof.distrust_all("the oracle does not confirm the worst ratio that z3 found")
        return None
    return trial.example()


def _refuse_misreading(search: Search, max_number: int | None) -> None:
    with borrowed(search.target, search.limits) as runner:
        refuse_misreading(runner, search.claim, _with_small_numbers(search, max_number))


def _attempt(
    question: Question, size: int, workers: int, deadline: float, progress: Progress | None
) -> tuple[Standing, dict[str, Any] | None, Counterexample | None]:
    """What was established, the counterexample as JSON, and the instance with the worst ratio."""
    search = _search(question, size)
    try:
        with closing(Crew(question, workers, deadline)) as crew:
            proof = Proof(question, search, crew, progress)
            if reason := obstacle(question.space.problem):
                proof.distrust_all(reason)
            else:
                proof.run(size)
        if not proof.standing.failure:
            _sample(proof, deadline)
        worst = None if proof.standing.failure else _worst_example(proof)
    except UnreadableError:
        _refuse_misreading(search, question.max_number)  # which may know the remedy
        raise
    if proof.standing.failure:
        _refuse_misreading(search, question.max_number)
    return proof.standing, proof.conclusion(), worst


def _result(
    question: Question,
    size: int,
    standing: Standing,
    found: dict[str, Any] | None,
    worst_example: Counterexample | None,
) -> ProofResult:
    example = Counterexample.from_json(found, question.space.problem) if found else None
    ratio: Fraction | float | None = None
    attained = None
    if example:
        stands = example.confirmed and example.kind not in ("hang", "memory")
        verdict, reason = VIOLATED if stands else UNDECIDED, example.summary
        # Only a doubt can have let a smaller counterexample through, but no proof may outlive one.
        standing.proved_size = min(standing.proved_size, example.instance.size - 1)
    elif standing.proved_size < size:
        verdict, reason = UNDECIDED, wording.why_undecided(question, standing)
    elif not standing.paths:
        verdict, reason, standing.proved_size = UNDECIDED, "no instance meets the assumptions", 0
    else:
        verdict, reason = HOLDS, ""
    if standing.proved_size and not example:
        if question.claim == EXACT:
            ratio, attained = Fraction(1), True
        elif standing.worst:
            ratio, attained = standing.worst.ratio, standing.worst.attained
    return ProofResult(
        verdict,
        standing.proved_size,
        standing.paths,
        ratio if isinstance(ratio, Fraction) else None,
        attained,
        wording.assumptions(question, standing, size),
        reason,
        example,
        question.target.label,
        question.space.problem.name,
        None if question.ratio_needed else str(question.claim),
        size,
        ratio == math.inf,
        question.max_number,
        worst_example,
        [*(found or {}).get("remedies", ()), *wording.notes(standing)],
    )


def _question(
    given: preparation.Given,
    problem: Problem | str | None,
    claim: str | None,
    convention: Convention,
    assumed: Sequence[Assumption],
    limits: Limits,
    **options: Any,
) -> Question:
    """`options` are those of the Space."""
    target, problem = preparation.resolved(given, problem, convention)
    target = as_claimed(target, claim, problem, thorough=True)
    if isinstance(target, Command):
        raise InputError("only Python code can run on symbolic numbers: use check for a program")
    predicates = tuple(pickled_by_value(x) for x in assumed if not isinstance(x, str))
    named = [x for x in assumed if isinstance(x, str)]
    with borrowed(target, limits) as runner:
        parsed: Claim = preparation.claim_of(target, runner, claim, hunting=True)
        unclaimed = claim is None and parsed == FEASIBLE
        if unclaimed and problem.signed:
            raise InputError(
                f"{problem} can be negative, so it has no worst ratio: give --claim exact, "
                "or write it with delivery times, as in '1|r_j,q_j|Cmax'"
            )
        wanted = Space(problem, predicates=predicates, **options)
        space = preparation.space_for(target, runner, parsed, named, wanted, hunting=False)
    ratio = unclaimed or parsed.is_relative
    return Question(target, parsed, space, limits, ratio=ratio, ratio_needed=unclaimed)


def prove(
    target: preparation.Given,
    problem: Problem | str | None = None,
    claim: str | None = None,
    *,
    size: int,
    call: str | None = None,
    returns: str | Sequence[str] | None = None,
    one_based: bool = False,
    assume: Assumption | Sequence[Assumption] = (),
    settings: Mapping[str, int | str] | None = None,
    edges: bool = False,
    positive: bool = False,
    eps: Eps | Sequence[Eps] | None = None,
    max_number: int | None = None,
    time_limit: float | None = PROOF_SECONDS,
    call_limit: float = defaults.CALL_SECONDS,
    memory_mb: int = defaults.MEMORY_MB,
    workers: int = 1,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> ProofResult:
    """Prove a claim for every instance of 1 to `size` jobs, or find the exact worst ratio.

    The target runs unchanged on symbolic numbers. On each of its paths, z3 looks for an instance
    on which some other answer beats it by more than the claim allows.

    Parameters
    ----------
    target : callable or str
        A function, "file.py:function", "book.ipynb:function", "module:function", or a built-in
        method's name. It runs in processes of its own.
    problem : Problem or str, optional
        A name, three-field notation, "file.py:name", or a problem of your own. A built-in method
        knows its own.
    claim : str, optional
        Any claim that `check` takes. Without one, the worst ratio is found.
    size : int
        The most jobs.
    call, returns, one_based
        How the target is called and read, as for `check`.
    assume : str, callable, or a sequence of those
        Special cases by name, such as "due-date-order", or tests that an instance must pass.
    settings : mapping, optional
        What every instance shares: a number, as in {"m": 3}, the objective or the variant.
    edges : bool
        Add zeros and negative due dates.
    positive : bool
        Keep due dates, setups and costs above 0 too.
    eps : number, str, or a sequence of those, optional
        The values of ε for which a scheme is proved.
    max_number : int, optional
        Cover only instances with no larger number. Code that needs concrete numbers needs this.
    time_limit : float or None
        Seconds, after which the verdict is "undecided". None sets no limit.
    call_limit : float
        Seconds for one call of the target on plain numbers.
    memory_mb : int
        Megabytes for each process.
    workers : int
        How many local processes share the paths.
    out : path, optional
        A folder in which to save a counterexample, as JSON and as a test.
    progress : callable, optional
        Called with the size that is being worked on, and the number of paths so far.

    Returns
    -------
    ProofResult
        Its `verdict` is "holds", "violated" or "undecided", and `proved_size` says how far the
        proof reached.

    Examples
    --------
    >>> def lpt(p, m):
    ...     machines = [[] for _ in range(m)]
    ...     for job in sorted(range(len(p)), key=lambda j: -p[j]):
    ...         min(machines, key=lambda jobs: sum(p[j] for j in jobs)).append(job)
    ...     return machines
    >>> result = prove(lpt, "P2||Cmax", size=5, assume="longest-first")
    >>> result.worst_ratio, result.worst.instance.p
    (Fraction(7, 6), (3, 3, 2, 2, 2))
    """
    started = time.monotonic()
    _require_within("size", size, MAX_JOBS)
    _require_within("workers", workers, MAX_WORKERS)
    _require_within("memory_mb", memory_mb, 10**9)
    if max_number is not None:
        _require_within("max_number", max_number, 10**30)
    checked_seconds(time_limit)
    checked_seconds(call_limit, "the limit for a call")
    if edges and positive:
        raise InputError("--edges adds zeros, and --positive leaves them out: give only one")
    if out is not None and os.path.exists(out) and not os.path.isdir(out):
        raise InputError(f"{out} is a file: give a folder for the counterexample")
    listed = [assume] if isinstance(assume, str) or callable(assume) else assume
    try:
        question = _question(
            target,
            problem,
            claim,
            Convention.of(call, returns, one_based),
            [*listed, *of_settings(settings)],
            Limits(call_limit, memory_mb),
            edges=edges,
            positive=positive,
            epsilons=tuple(map(positive_fraction, as_list(eps, str | int | float | Fraction))),
        )
        question = replace(question, max_number=max_number)
        deadline = started + (time_limit or math.inf)
        result = _result(question, size, *_attempt(question, size, workers, deadline, progress))
    finally:
        retire_all()
    if result.counterexample and out:
        try:
            saved = saving.save(result.counterexample, question.target, question.claim, Path(out))
            result = replace(result, saved=saved)
        except (InputError, OSError) as error:
            result = replace(result, notes=[*result.notes, f"The instance was not saved: {error}."])
    return replace(result, seconds=time.monotonic() - started)

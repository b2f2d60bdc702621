"""Before any verdict: would the target's results make sense if they were read in another way?

The other reading is never adopted, since what looks like a convention may be the bug.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from ...oracle.batches import optima, within
from ...problems.core.claim import Claim
from ...problems.core.errors import InfeasibleAnswerError, InputError, shown
from ...problems.core.problem import Problem
from ...problems.core.units import Value
from ...solving.attempt import Attempt
from ...solving.reference import Reference
from ..judge import VIOLATED
from ..profit import judge_as_read
from ..targets.answers import UNREAD, Reply, UnreadableError, without_noise
from ..targets.convention import JOB_SETS, NUMBERS, TIMES, Convention
from ..targets.kinds import Case
from ..targets.returns import words_for
from ..targets.runner import Runner
from .results import in_brief
from .space import Space

_SIZES = (5, 4, 5, 3, 6, 4, 5, 4, 2, 5, 6, 3) * 3
_ENOUGH_TO_TRUST, _FEWEST = 5, 4
_SECONDS, _LARGEST_NUMBER, _ORACLE_WORK = 6.0, 12, 2**20
# Answers of these shapes do not come about by accident, so even infeasible ones give them away.
_TELLING = ("sequence", "machines", "batches", "selection", "assignment")
_MEANINGS = {
    "profit": "a profit, not a cost",
    "value": "the objective value",
    "on-time": "the on-time or chosen jobs",
    "late": "the jobs that are late or left out",
    "selection": "0 or 1 for each job",
    "assignment": "a machine for each job",
    "start": "start times",
    "completion": "completion times",
    "_": "a part to skip",
}


class Sample(NamedTuple):
    case: Case
    returned: Any
    optimum: Value | None


class Grade(NamedTuple):
    """One result, under one reading."""

    formed: bool = False  # it has the shape of an answer or a value
    sound: bool = False  # and is feasible, and worth what it says
    holds: bool = False  # and keeps the claim
    optimal: bool = False


def _is_formed(instance: Any, reply: Reply) -> bool:
    if reply.answer is None:
        return reply.state == "finished"
    try:
        instance.definition.answer.check(instance, reply.answer)
    except InfeasibleAnswerError:
        return False
    return bool(reply.answer) or not reply.refuted


def _grade(runner: Runner, claim: Claim, reading: Convention, sample: Sample) -> Grade:
    (instance, eps), returned, optimum = sample
    try:
        reply = runner.read(returned, reading, instance)
    except UnreadableError:
        return Grade()
    if reply.state == "unsupported":
        return Grade(True, True, True)
    if not (formed := _is_formed(instance, reply)) or reply.refuted:
        return Grade(formed)
    attempt = Attempt.costed(instance, reply.answer, None)
    attempt.infeasible = reply.infeasible
    if reply.reported is not None:
        expected = attempt.value or optimum
        attempt.reported = without_noise(reply.reported, instance.magnitude, expected)
    known = Reference.exact(instance, optimum)
    found = judge_as_read(reading, claim, instance, eps, attempt, known)
    holds = found.verdict != VIOLATED
    sound = holds or found.kind in ("suboptimal", "ratio")
    value = attempt.reported if attempt.answer is None else attempt.value
    return Grade(True, sound, holds, sound and value == optimum)


def _samples(runner: Runner, space: Space) -> Iterator[Sample]:
    """Small instances with their results unread. It ends when the target gives no result."""
    rng, stop_at = Random("misreading"), time.monotonic() + _SECONDS
    longest, heaviest = (min(x, _LARGEST_NUMBER) for x in (space.max_time, space.max_weight))
    shapes = [space.uniform_shape(longest, heaviest)]
    for count, size in enumerate(_SIZES):
        case = space.random_case(rng, space.size or min(size, space.max_size), shapes)
        if case is None or not within(case.instance, _ORACLE_WORK):
            return
        runner.reading = False
        try:
            (reply,) = runner.replies([case], None)
        finally:
            runner.reading = True
        if reply.state == UNREAD:
            yield Sample(case, reply.returned, optima([case.instance])[0])
        elif reply.state not in ("crash", "exit", "unsupported"):
            return
        if count >= _FEWEST and time.monotonic() > stop_at:
            return


def _readings(problem: Problem, given: Convention) -> Iterator[Convention]:
    """The other ways to read a result, the plainest first."""
    known = words_for(problem)
    numbers = [word for word in NUMBERS if word in known]
    answers = [word for word in known if word not in (*NUMBERS, "chosen")]
    answers.sort(key=lambda word: word == "late")
    if not problem.identical_machines:
        answers = [word for word in answers if word not in TIMES]
    shapes = [given.returns, *((word,) for word in (*numbers, *answers))]
    shapes += [pair for x in numbers for y in answers for pair in ((x, y), (y, x))]
    for placed in {"assignment", problem.answer.key}.intersection(known):
        shapes += [(placed, "start"), ("start", placed)] * ("start" in known)
    for returns in dict.fromkeys(shapes):
        for one_based in (given.one_based, not given.one_based):
            if (reading := replace(given, returns=returns, one_based=one_based)) != given:
                yield reading


def _fits(reading: Convention, grades: Sequence[Grade], as_read: Sequence[Grade]) -> bool:
    """Whether the reading explains every result, and is more than a looser way to look at them."""
    count, words = len(grades), set(reading.returns) - {"_"}
    optimal, before = (sum(x.optimal for x in some) for some in (grades, as_read))
    if not all(x.formed for x in grades):
        return False
    senseless = 2 * sum(not x.sound for x in as_read) > count
    if all(x.holds for x in grades) and (2 * optimal > count or (senseless and optimal > before)):
        return True
    # A faulty target has a convention too. Its results are nonsense as read, and sense like this.
    if not senseless or (words.issubset(NUMBERS) and words):
        return 3 * optimal > 2 * count > 6 * before
    if all(x.sound for x in grades) and words.isdisjoint(JOB_SETS):
        return True
    malformed = 2 * sum(not x.formed for x in as_read) > count
    return 2 * optimal > count or (
        malformed
        and (all(x.sound for x in grades) or words.issubset(_TELLING))
        and optimal > before
    )


def _flags(reading: Convention) -> str:
    returns = [f"--returns {','.join(reading.returns)}"] * bool(reading.returns)
    return " ".join(returns + ["--one-based"] * reading.one_based)


def _advice(reading: Convention, given: Convention, samples: Sequence[Sample]) -> str:
    changed = reading.returns != given.returns
    meanings = [_MEANINGS.get(word, f"the {word}") for word in reading.returns * changed]
    if reading.one_based != given.one_based:
        start, other = int(reading.one_based), int(given.one_based)
        meanings.append(
            f"numbered from {start} (as read, jobs count from {other}, not from {start})"
        )
    case, returned, _ = samples[0]
    flags = f"give {_flags(reading)}" if _flags(reading) else "leave out --one-based"
    return (
        f"the results fail as they were read, but on all {len(samples)} trial instances they fit "
        f"another reading: {'; '.join(meanings)}. For {in_brief(case.instance)} it gave "
        f"{shown(returned)}. If that is meant, {flags}. If it is the fault, say what is meant: "
        f"--returns {','.join(given.returns) or _as_usual(case.instance.definition, returned)}"
    )


def _as_usual(problem: Problem, returned: Any) -> str:
    """The words for what the usual reading takes this result to be."""
    key = problem.answer.key
    if not isinstance(returned, list | tuple | set | dict):
        return "value"
    parts = [key if isinstance(x, list | tuple | set) else "value" for x in returned]
    return ",".join(parts) if len(parts) == len(set(parts)) == 2 else key


def usual_output(runner: Runner, claim: Claim, space: Space) -> Convention:
    """Without --returns a program may print a value, an answer or both, as a function may."""
    given, key = runner.convention, space.problem.answer.key
    if given.returns:
        return given
    samples = list(islice(_samples(runner, space), 2 * _ENOUGH_TO_TRUST))

    def sense(reading: Convention) -> tuple[int, int]:
        grades = [_grade(runner, claim, reading, sample) for sample in samples]
        return sum(x.formed for x in grades), sum(x.sound for x in grades)

    shapes = (("value",), (key,), ("value", key), (key, "value"))
    return max((replace(given, returns=shape) for shape in shapes), key=sense)


def refuse_misreading(runner: Runner, claim: Claim, space: Space) -> None:
    """Raises InputError, with the flags, if the results fail as read but fit another reading."""
    if claim.kind == "lemma":
        return
    given, samples, as_read = runner.convention, list[Sample](), list[Grade]()
    for sample in _samples(runner, space):
        samples.append(sample)
        as_read.append(_grade(runner, claim, given, sample))
        if len(samples) == _ENOUGH_TO_TRUST and all(x.holds for x in as_read):
            return
    if len(samples) < _FEWEST or all(x.holds for x in as_read):
        return
    fitting = []
    for reading in _readings(space.problem, given):
        grades = []
        for sample in samples:
            grades.append(grade := _grade(runner, claim, reading, sample))
            if not grade.formed:
                break
        if _fits(reading, grades, as_read):
            fitting.append((sum(x.holds + x.optimal for x in grades), reading))
    if fitting:
        raise InputError(_advice(max(fitting, key=lambda x: x[0])[1], given, samples))

"""Before any verdict: would the target's results make sense if they were read in another way?

The other reading is never adopted, since what looks like a convention may be the bug.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, takewhile
from typing import Any, NamedTuple

from ...problems.core.claim import Claim
from ...problems.core.errors import InfeasibleAnswerError, InputError, shown
from ...problems.core.problem import Problem
from ...solving.attempt import Attempt
from ...solving.reference import Reference
from ..judge import VIOLATED
from ..profit import judge_as_read
from ..targets.answers import TargetOutput, UnreadableError, without_noise
from ..targets.convention import JOB_SETS, NUMBERS, SKIP, TIMES, Convention
from ..targets.returns import words_for
from ..targets.runner import Runner
from .results import in_brief
from .samples import FEWEST, Sample, refuse_miscalling, refuse_no_result, samples_of
from .space import Space

_ENOUGH_TO_TRUST, _MOST_PARTS = 8, 5
# Answers of these shapes do not come about by accident, so even infeasible ones give them away.
_TELLING = ("sequence", "machines", "batches", "selection", "assignment")
_MEANINGS = {
    "profit": "a profit, not a cost",
    "value": "the objective value",
    "on-time": "the on-time or chosen jobs",
    "late": "the jobs that are late or left out",
    "selection": "0 or 1 for each job",
    "late-flags": "1 for each job that is late or left out",
    "position": "each job's place in the sequence",
    "lengths": "processing times in place of job numbers",
    "assignment": "a machine for each job",
    "start": "start times",
    "completion": "completion times",
    "_": "a part to skip",
}


class Grade(NamedTuple):
    """One result, under one reading."""

    readable: bool = False
    formed: bool = False  # it has the shape of an answer or a value
    sound: bool = False  # and is feasible, and worth what it says
    holds: bool = False  # and keeps the claim
    optimal: bool = False


def _is_formed(instance: Any, reply: TargetOutput) -> bool:
    if reply.answer is None:
        return reply.state == "finished"
    try:
        instance.definition.answer.check(instance, reply.answer)
    except InfeasibleAnswerError:
        return False
    return bool(reply.answer) or not reply.refuted


def _grade(runner: Runner, claim: Claim, reading: Convention, sample: Sample) -> Grade:
    (instance, eps), returned, optimum, _ = sample
    try:
        reply = runner.read(returned, reading, instance)
    except UnreadableError:
        return Grade()
    if reply.state == "unsupported":
        return Grade(True, True, True, True)
    if not (formed := _is_formed(instance, reply)) or reply.refuted:
        return Grade(True, formed)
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
    return Grade(True, True, sound, holds, sound and value == optimum)


def _with_skips(
    shapes: Sequence[tuple[str, ...]], samples: Sequence[Sample]
) -> Iterator[tuple[str, ...]]:
    """These shapes among further parts, such as a running time or a count."""
    results = [x.returned for x in samples if isinstance(x.returned, tuple | dict)]
    counts = {len(x) for x in results} if results else {2, 3}
    for count in counts if len(counts) == 1 or not results else ():
        for shape in shapes if count <= _MOST_PARTS else ():
            for places in combinations(range(count), len(shape)):
                named = dict(zip(places, shape, strict=True))
                yield tuple(named.get(place, SKIP) for place in range(count))


def _shapes(problem: Problem) -> list[tuple[str, ...]]:
    """What --returns might be, the plainest first."""
    known = words_for(problem)
    numbers = [word for word in NUMBERS if word in known]
    answers = [word for word in known if word not in (*NUMBERS, "chosen")]
    answers.sort(key=lambda word: word.startswith("late"))
    if not problem.identical_machines:
        answers = [word for word in answers if word not in TIMES]
    shapes: list[tuple[str, ...]] = [(word,) for word in (*numbers, *answers)]
    shapes += [pair for x in numbers for y in answers for pair in ((x, y), (y, x))]
    for placed in (x for x in ("assignment", problem.answer.key) if {x, "start"} <= set(known)):
        shapes += [(placed, "start"), ("start", placed)]
    return shapes


def _insists(given: Convention, problem: Problem) -> bool:
    """Naming the usual reading is how a user says that the other one would be the fault."""
    return bool(given.returns) and set(given.returns) <= {"value", problem.answer.key}


def _readings(
    problem: Problem, given: Convention, samples: Sequence[Sample], readable: bool
) -> Iterator[Convention]:
    """A part is skipped only if the result cannot be read at all: a wrong part is a fault."""
    shapes = [] if readable and _insists(given, problem) else _shapes(problem)
    if not readable:
        shapes += list(_with_skips(shapes, samples))
    for returns in dict.fromkeys([given.returns, *shapes]):
        for one_based in (given.one_based, not given.one_based):
            if (reading := replace(given, returns=returns, one_based=one_based)) != given:
                yield reading


def _share(grades: Sequence[Grade], quality: str) -> float:
    return sum(getattr(grade, quality) for grade in grades) / len(grades)


def _is_readable(grades: Sequence[Grade]) -> bool:
    return _share(grades, "readable") > 1 / 2


def _is_right(grades: Sequence[Grade]) -> bool:
    return _share(grades, "holds") == 1 and _share(grades, "optimal") > 1 / 2


def _is_likely(reading: Convention, grades: Sequence[Grade], as_read: Sequence[Grade]) -> bool:
    """Whether the reading explains every result, and is more than a looser way to look at them."""
    words, optimal = set(reading.returns) - {SKIP}, _share(grades, "optimal")
    senseless = _share(as_read, "sound") < 1 / 2
    if _share(grades, "holds") == 1 and senseless:
        return True
    # A faulty target has a convention too: it is then right far more often than as it was read.
    if optimal > 2 / 3 and _share(as_read, "optimal") < 1 / 3:
        return True
    if words and words.issubset(NUMBERS):
        return False  # any number is some profit
    if senseless and _share(grades, "sound") == 1:
        return optimal > 1 / 4 or words.isdisjoint(JOB_SETS)
    return _share(as_read, "formed") < 1 / 2 and words.issubset(_TELLING) and optimal > 1 / 4


def _says_something(returned: Any) -> bool:
    if isinstance(returned, list | tuple | set):
        return any(map(_says_something, returned)) or (len(returned) == 1 and 0 in returned)
    return bool(returned)


def _flags(reading: Convention) -> str:
    returns = [f"--returns {','.join(reading.returns)}"] * bool(reading.returns)
    return " ".join(returns + ["--one-based"] * reading.one_based)


def _advice(
    reading: Convention, given: Convention, samples: Sequence[Sample], readable: bool
) -> str:
    changed = reading.returns != given.returns
    meanings = [_MEANINGS.get(word, f"the {word}") for word in reading.returns * changed]
    if reading.one_based != given.one_based:
        start, other = int(reading.one_based), int(given.one_based)
        meanings.append(f"numbered from {start} (they were read from {other}, not from {start})")
    case, returned = samples[0][:2]
    flags = f"give {_flags(reading)}" if _flags(reading) else "leave out --one-based"
    advice = (
        f"the results fail as they were read, but on all {len(samples)} trial instances they fit "
        f"another reading: {'; '.join(meanings)}. For {in_brief(case.instance)} it gave "
        f"{shown(returned)}. If that is meant, {flags}"
    )
    if given.returns or not changed or not readable:
        return advice
    usual = _as_usual(case.instance.definition, returned)
    return f"{advice}. If it is the fault, --returns {usual} gets the verdict"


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
    samples = list(islice(samples_of(runner, space), _ENOUGH_TO_TRUST))

    def sense(reading: Convention) -> tuple[int, int]:
        grades = [_grade(runner, claim, reading, sample) for sample in samples]
        return sum(x.formed for x in grades), sum(x.sound for x in grades)

    shapes = (("value",), (key,), ("value", key), (key, "value"))
    return max((replace(given, returns=shape) for shape in shapes), key=sense)


def _better_reading(
    runner: Runner, claim: Claim, samples: Sequence[Sample], as_read: Sequence[Grade]
) -> Convention | None:
    given, problem = runner.convention, samples[0].case.instance.definition
    readable, merits = _is_readable(as_read), {}
    for reading in _readings(problem, given, samples, readable):
        graded = (_grade(runner, claim, reading, sample) for sample in samples)
        grades = list(takewhile(lambda grade: grade.formed, graded))
        if len(grades) < len(samples):
            continue
        # It takes more to doubt what the user has stated, or a bound, which may be any number.
        strict = claim.is_bound or (readable and given.returns not in ((), reading.returns))
        if _is_right(grades) or (not strict and _is_likely(reading, grades, as_read)):
            explained = max(1, len(reading.returns)) - reading.returns.count(SKIP)
            right = sum(x.holds + x.optimal for x in grades)
            merits[reading] = right, SKIP not in reading.returns, explained
    return max(merits, key=merits.__getitem__, default=None)


def refuse_misreading(runner: Runner, claim: Claim, space: Space) -> None:
    """Raises InputError, with the flags, if the results fail as read but fit another reading."""
    if claim.kind == "lemma":
        return
    given, samples, as_read = runner.convention, list[Sample](), list[Grade]()
    crashes: list[str] = []
    for sample in samples_of(runner, space, crashes):
        samples.append(sample)
        as_read.append(_grade(runner, claim, given, sample))
        if len(samples) == _ENOUGH_TO_TRUST and all(x.holds for x in as_read):
            return
    if not samples and not space.size:
        refuse_miscalling(runner, crashes)
    if len(samples) < FEWEST or all(x.holds for x in as_read):
        return
    refuse_no_result(runner, samples)
    # No jobs at all are a feasible set of anything, and so no sign of a convention.
    if not any(_says_something(x.returned) for x in samples):
        return
    if reading := _better_reading(runner, claim, samples, as_read):
        raise InputError(_advice(reading, given, samples, _is_readable(as_read)))

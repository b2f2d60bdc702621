"""Reading a result as --returns and --one-based describe it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ...problems.core.answers import Timed
from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.machines.jobs import MachineProblem
from ...runtime.errors import UnsupportedError
from . import completing
from .answers import (
    ShapeError,
    TargetOutput,
    UnreadableError,
    as_number,
    read_answer,
    says_infeasible,
    whole_numbers,
    without_noise,
)
from .convention import FLAGS, JOB_SETS, NUMBERS, ORDERS, SKIP, TIMES, WORDS, Convention

_EXAMPLES = {
    "value": "a number",
    "profit": "a number",
    "selection": "0 or 1 for each job",
    "late-flags": "0 or 1 for each job",
    "position": "a place in the sequence for each job",
    "lengths": "the processing times, in the order of the schedule",
    "assignment": "a machine for each job",
    "start": "a time for each job",
    "completion": "a time for each job",
    "machines": "a list of jobs for each machine",
    "batches": "a list of jobs for each batch",
    "allocation": "an amount for each activity",
}


def words_for(problem: Problem) -> list[str]:
    """The words of --returns that mean something for this problem."""
    kind, sample = problem.answer, next(iter(problem.skeletons(1)))
    words = {kind.key, "value"}
    if kind.partial or completing.counts_late_jobs(sample):
        words |= {*JOB_SETS, "profit"}
    if sample.maximise:
        words.add("profit")
    if kind.nested:
        words.add("assignment")
    if isinstance(problem, MachineProblem):
        words |= set(TIMES)
        of_jobs = [field.key for field in problem.fields if field.level == "job"]
        if of_jobs == ["p"] and problem.identical_machines and "s_ij" not in problem.environment:
            words.add("lengths")  # jobs of one length are then interchangeable
    if kind.key == "sequence" and not kind.partial:
        words.add("position")
    return [word for word in WORDS if word in words]


def require_readable(convention: Convention, problem: Problem) -> None:
    if not convention.returns:
        return
    known, given = words_for(problem), set(convention.returns)
    for word in convention.returns:
        if word not in (*known, SKIP):
            raise InputError(
                f"--returns {word} means nothing for {problem}: use one of {', '.join(known)}"
            )
    placed = not given.isdisjoint(("machines", "assignment"))
    if given & set(TIMES) and not problem.identical_machines and not placed:
        raise InputError(
            f"the machines of {problem} differ, so times alone are no schedule: "
            "return the machines too, as in --returns assignment,start"
        )


def parts_of(value: Any, words: Sequence[str]) -> dict[str, Any]:
    """The parts of a result, by the words that name them."""
    if len(words) == 1:
        return {words[0]: value}
    if isinstance(value, Mapping):
        value = list(value.values())
    if not isinstance(value, list | tuple) or len(value) != len(words):
        raise UnreadableError(
            f"the target returned {shown(value)}, but --returns {','.join(words)} "
            f"describes {len(words)} parts: name each part, or skip it with _"
        )
    return {word: part for word, part in zip(words, value, strict=True) if word != SKIP}


class _Reader:
    """Reads the parts of one result, with jobs and machines numbered from `first`."""

    def __init__(self, instance: Any, first: int) -> None:
        self.instance, self.size, self.first = instance, instance.size, first

    def jobs(self, part: Any) -> list[int]:
        return [job - self.first for job in whole_numbers(part, 2 * self.size + 10)]

    def by_job(self, part: Any, absent: Any = None) -> list[Any]:
        if isinstance(part, Mapping):
            jobs = range(self.first, self.first + self.size)
            if not set(part) <= set(jobs):
                raise ShapeError
            return [part.get(job, absent) for job in jobs]
        if not isinstance(part, list | tuple):
            raise ShapeError
        if self.first and len(part) == self.size + 1 and part[0] in (0, -1, None):  # unused
            return list(part[1:])
        if len(part) != self.size:
            raise completing.RefutedError(f"it gave {len(part)} entries for {self.size} jobs")
        return list(part)

    def lists(self, part: Any) -> list[list[int]]:
        if isinstance(part, Mapping):
            keys = self.jobs(list(part))
            if not all(0 <= key < self.size + getattr(self.instance, "m", 0) for key in keys):
                raise ShapeError
            part = [part.get(k + self.first, []) for k in range(max(keys, default=-1) + 1)]
        if not isinstance(part, list | tuple):
            raise ShapeError
        return [self.jobs(jobs) for jobs in part]

    def job_set(self, word: str, part: Any) -> list[int]:
        if word in FLAGS:
            marks = [int(x) if isinstance(x, bool) else x for x in self.by_job(part, 0)]
            marks = whole_numbers(marks, self.size)
            if not set(marks) <= {0, 1}:
                raise completing.RefutedError(f"{shown(marks)} is not 0 or 1 for each job")
            return [job for job, mark in enumerate(marks) if mark == (word == "selection")]
        jobs = self.jobs(part)
        completing.require_jobs(self.instance, jobs)
        return [job for job in range(self.size) if job not in jobs] if word == "late" else jobs

    def assignment(self, part: Any) -> list[int | None]:
        """None, or a number below the first machine's, leaves a job out."""
        given = [None if x is None else self.jobs([x])[0] for x in self.by_job(part)]
        return [None if machine is None or machine < 0 else machine for machine in given]

    def by_position(self, part: Any) -> list[int]:
        places = self.jobs(self.by_job(part))
        if sorted(places) != list(range(self.size)):
            raise completing.RefutedError(f"{shown(part)} does not give each job its own place")
        return sorted(range(self.size), key=places.__getitem__)

    def by_length(self, part: Any) -> list[Any]:
        left = dict(enumerate(self.instance.p))

        def jobs(lengths: Any) -> list[int]:
            found = []
            for length in whole_numbers(lengths, self.size + 1):
                found.append(next((job for job, p in left.items() if p == length), -1))
                if left.pop(found[-1], None) is None:
                    raise completing.RefutedError(f"no job of length {length} is left to place")
            return found

        if not self.instance.definition.answer.nested:
            return jobs(part)
        if not isinstance(part, list | tuple | Mapping):
            raise ShapeError
        return list(map(jobs, part.values() if isinstance(part, Mapping) else part))

    def times(self, part: Any) -> list[Any]:
        times = [None if x is None else without_noise(as_number(x)) for x in self.by_job(part)]
        rejects = self.instance.definition.answer.partial
        return [None if rejects and time == -1 else time for time in times]

    def read(self, word: str, part: Any) -> Any:
        if word in NUMBERS:
            return as_number(part)
        if word in JOB_SETS:
            return self.job_set(word, part)
        if word in TIMES:
            return self.times(part)
        if word == "assignment":
            return self.assignment(part)
        if word in ("position", "lengths"):
            return self.by_position(part) if word == "position" else self.by_length(part)
        if word == "allocation":
            return whole_numbers(part, 2 * self.size + 10)
        if word == "sequence" and isinstance(part, set | frozenset):
            raise ShapeError
        lists = self.jobs(part) if word == "sequence" else self.lists(part)
        return [jobs for jobs in lists if jobs] if word == "batches" else lists


def _assembled(parts: dict[str, Any], instance: Instance) -> TargetOutput:
    answer = next((parts[x] for x in ORDERS if x in parts and x != "assignment"), None)
    reported = parts.get("value")
    if "profit" in parts:
        profit = parts["profit"]
        if not isinstance(profit, int | Fraction):
            profit = without_noise(profit, instance.magnitude)
        reported = completing.complement(instance, profit)
    if times := next((word for word in TIMES if word in parts), None):
        answer = completing.timed(
            instance, answer, parts.get("assignment"), parts[times], times == "completion"
        )
    elif "assignment" in parts:
        answer = completing.assigned(instance, parts["assignment"])
    chosen = next((parts[word] for word in JOB_SETS if word in parts), None)
    if chosen is None:
        return TargetOutput(answer=answer, reported=reported)
    return completing.with_job_set(instance, chosen, answer, reported)


def _renumbered(reply: TargetOutput, instance: Instance) -> TargetOutput:
    kind, answer = instance.definition.answer, reply.answer
    if answer is None or not kind.lists_jobs:
        return reply
    lower = kind.parse(answer, lambda jobs: [job - 1 for job in jobs])
    return reply._replace(answer=Timed(lower, answer.start) if isinstance(answer, Timed) else lower)


def read_as(value: Any, convention: Convention, instance: Instance) -> TargetOutput:
    """`value` is plain data. Raises UnreadableError where it has not the shape that was named."""
    words, first = convention.returns, int(convention.one_based)
    if not words:
        reply = read_answer(value, instance.definition.answer, instance.size, first)
        return _renumbered(reply, instance) if first else reply
    if value is None or says_infeasible(value):
        return TargetOutput(infeasible=True)
    given = {word: x for word, x in parts_of(value, words).items() if x is not None}
    if not given or any(map(says_infeasible, given.values())):
        return TargetOutput(infeasible=True)
    reader, parts = _Reader(instance, first), dict[str, Any]()
    try:
        for word, part in given.items():
            try:
                parts[word] = reader.read(word, part)
            except ShapeError:
                expected = _EXAMPLES.get(word, "a list of jobs by position")
                raise UnreadableError(
                    f"the target returned {shown(value)}, but --returns {','.join(words)} "
                    f"takes {shown(part)} for {expected}: change --returns, or reshape the "
                    "result in --call"
                ) from None
        return _assembled(parts, instance)
    except completing.RefutedError as error:
        return TargetOutput(answer=error.answer, refuted=str(error))
    except UnsupportedError as error:
        return TargetOutput("unsupported", reason=str(error))

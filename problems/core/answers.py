"""The kinds of answer. Each can parse, validate and enumerate itself."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from typing import Any, ClassVar

from .errors import InfeasibleAnswerError, shown
from .units import Value

# A sequence of job positions, a list of such lists, or an amount for each activity.
Answer = Sequence[Any]


class Timed(list[Any]):
    """An answer that also says when each job starts.

    Parameters
    ----------
    answer
        A sequence, or a sequence for each machine.
    start
        The start of each job, by position; None for a job that is left out.

    Examples
    --------
    >>> from schedcheck.problems import from_json
    >>> jobs = from_json({"problem": "1||sum E_j + T_j", "jobs": [{"p": 2, "d": 9}]})
    >>> jobs.cost(Timed([0], start=[4]))
    3
    """

    def __init__(self, answer: Iterable[Any], start: Iterable[Value | None]) -> None:
        super().__init__(answer)
        self.start = tuple(start)


def check_jobs(instance: Any, jobs: Sequence[Any], every: bool = True) -> None:
    """Each job stands at most once; with `every`, exactly once."""
    size, noun = instance.size, instance.definition.noun
    try:
        if sorted(jobs) == list(range(size)):
            return
    except TypeError:
        pass
    seen: set[int] = set()
    for job in jobs:
        if not isinstance(job, int) or not 0 <= job < size:
            raise InfeasibleAnswerError(
                f"{shown(job)} is no {noun}: positions run from 0 to {size - 1}"
            )
        if job in seen:
            verb = "scheduled" if noun == "job" else "chosen"
            raise InfeasibleAnswerError(f"{noun} {instance.label(job)} is {verb} twice")
        seen.add(job)
    if every:
        missing = min(set(range(size)) - seen)
        raise InfeasibleAnswerError(f"job {instance.label(missing)} is not scheduled")


def _subsets(size: int) -> Iterator[tuple[int, ...]]:
    return (x for count in range(size, -1, -1) for x in combinations(range(size), count))


def _orders(instance: Any) -> Iterator[tuple[int, ...]]:
    sets = _subsets(instance.size) if instance.definition.answer.partial else [range(instance.size)]
    return (order for jobs in sets for order in permutations(jobs))


@dataclass(frozen=True)
class AnswerKind:
    """One flat list of job positions, unless a subclass says otherwise."""

    partial: bool = False  # it may leave jobs out
    timed: bool = False  # it may add a start time for each job

    key: ClassVar[str]  # its name in JSON
    example: ClassVar[str]
    nested = False  # a list of lists
    lists_jobs = True  # its numbers are the positions of jobs
    ordered = True  # so that a set cannot stand for it
    group = ""  # the column of a table that says which inner list a job is in

    def parse(self, value: Any, read_list: Callable[[Any], list[int]]) -> list[Any]:
        """From a list that a user gave. `read_list` reads one flat list of whole numbers."""
        return [read_list(part) for part in value] if self.nested else read_list(value)

    def numbers(self, answer: Answer) -> list[Any]:
        return [x for part in answer for x in part] if self.nested else list(answer)

    def check(self, instance: Any, answer: Answer) -> None:
        """Raises InfeasibleAnswerError unless the answer is well formed, feasible or not."""
        check_jobs(instance, self.numbers(answer), every=not self.partial)

    def every(self, instance: Any) -> Iterator[Answer]:
        """Every well-formed answer. Of those that differ only by identical machines, one."""
        raise NotImplementedError


class SequenceAnswer(AnswerKind):
    key = "sequence"
    example = "a list of all jobs by 0-based position, like [2, 0, 1]"

    def every(self, instance: Any) -> Iterator[Answer]:
        return map(list, _orders(instance))


class MachinesAnswer(AnswerKind):
    key = "machines"
    example = "a list of 0-based positions for each machine, like [[2], [0, 1]]"
    nested = True
    group = "machine"

    def check(self, instance: Any, answer: Answer) -> None:
        for machine, jobs in enumerate(answer):
            if not isinstance(jobs, list | tuple):
                raise InfeasibleAnswerError(f"{shown(jobs)} is no list of jobs for a machine")
            if jobs and machine >= instance.m:
                raise InfeasibleAnswerError(
                    f"it uses machine {machine}, but they run from 0 to {instance.m - 1}"
                )
        super().check(instance, answer)

    def every(self, instance: Any) -> Iterator[Answer]:
        m = instance.m
        for order in _orders(instance):
            size = len(order)
            if not instance.definition.identical_machines:
                cuts: Iterable[Any] = combinations_with_replacement(range(size + 1), m - 1)
            else:  # the machines in use come first, in the order of their first jobs
                cuts = (
                    inner
                    for count in range(min(m, size or 1))
                    for inner in combinations(range(1, size), count)
                    if all(order[a] < order[b] for a, b in pairwise((0, *inner)))
                )
            for inner in cuts:
                lanes = [list(order[a:b]) for a, b in pairwise((0, *inner, size))]
                yield lanes + [[] for _ in range(m - len(lanes))]


class _Batches(AnswerKind):
    key = "batches"
    example = "a list of batches of 0-based positions, like [[2], [0, 1]]"
    nested = True
    group = "batch"

    def parse(self, value: Any, read_list: Callable[[Any], list[int]]) -> list[Any]:
        # A batch without jobs is no batch.
        return [jobs for jobs in super().parse(value, read_list) if jobs]

    def check(self, instance: Any, answer: Answer) -> None:
        for batch in answer:
            if not isinstance(batch, list | tuple) or not batch:
                raise InfeasibleAnswerError(
                    f"{shown(batch)} is no batch: a batch is a list of one job or more"
                )
        super().check(instance, answer)

    def every(self, instance: Any) -> Iterator[Answer]:
        size = instance.size
        for order, cuts in product(_orders(instance), _subsets(max(size - 1, 0))):
            edges = (0, *(cut + 1 for cut in cuts), size)
            yield [list(order[a:b]) for a, b in pairwise(edges) if a < b]


class _Chosen(AnswerKind):
    key = "chosen"
    example = "a list of the chosen items by 0-based position, like [0, 2]"
    ordered = False

    def every(self, instance: Any) -> Iterator[Answer]:
        return map(list, _subsets(instance.size))


class _Amounts(AnswerKind):
    key = "allocation"
    example = "a list with the units of each activity, like [1, 0, 2]"
    lists_jobs = False

    def check(self, instance: Any, answer: Answer) -> None:
        if len(answer) != instance.size:
            raise InfeasibleAnswerError(f"{len(answer)} amounts for {instance.size} activities")
        for f, (amount, row) in enumerate(zip(answer, instance.costs, strict=True)):
            if not isinstance(amount, int) or not 0 <= amount < len(row):
                raise InfeasibleAnswerError(
                    f"activity {f} gets {shown(amount)} units, outside 0 to {len(row) - 1}"
                )

    def every(self, instance: Any) -> Iterator[Answer]:
        return map(list, product(*(range(len(row)) for row in instance.costs)))


SEQUENCE, BATCHES = SequenceAnswer(), _Batches()
CHOSEN, AMOUNTS = _Chosen(partial=True), _Amounts()

"""What the other answers to an instance cost, by the problem's definition and no lemma.

A cost is signed, so that less is better. An option is a condition with the cost of some answer
that is feasible under it.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache, partial
from typing import Any

from ...problems.core.answers import Answer, Timed
from ...problems.machines import schedules
from ...problems.machines.jobs import MachineProblem
from .exploring import Explorer, Lift
from .number import at_least, parts, unknown
from .region import LIMIT, START, Region, waits
from .terms import ONE, TRUE, All, Condition, Some

Option = tuple[Condition, Any]
MakeAnswer = Callable[[Any, Lift], Answer]  # from an instance, symbolic or plain


def _key(number: Any) -> Hashable:
    return tuple(frozenset(part.items()) for part in parts(number))


def _merged(options: Iterable[Option]) -> list[Option]:
    """One option for each cost."""
    by_cost: dict[Hashable, tuple[list[Condition], Any]] = {}
    for condition, cost in options:
        by_cost.setdefault(_key(cost), ([], cost))[0].append(condition)
    return [
        (TRUE if TRUE in ways else ways[0] if len(ways) == 1 else Some(ways), cost)
        for ways, cost in by_cost.values()
    ]


def _both(first: Condition, second: Condition) -> Condition:
    parts = [x for x in (first, second) if not (isinstance(x, All) and not x.parts)]
    return All(parts) if len(parts) == 2 else parts[0] if parts else TRUE


def signed(instance: Any, value: Any) -> Any:
    return -value if instance.maximise and value is not None else value


def by_answers(
    region: Region,
    explorer: Explorer,
    answers: Iterable[MakeAnswer],
    accepts: Callable[[Any, Answer], bool] = lambda instance, answer: True,
) -> list[Option]:
    """Every path of the cost function, on each of these answers that `accepts` lets through."""

    def cost(make: MakeAnswer, lift: Lift) -> Any:
        instance = region.instance(lift)
        value = instance.value_or_none(answer := make(instance, lift))
        return signed(instance, value) if value is not None and accepts(instance, answer) else None

    pieces = (x for make in answers for x in explorer.pieces(partial(cost, make)))
    return _merged(piece for piece in pieces if piece[1] is not None)


def at_any_times(answer: Answer, instance: Any, lift: Lift) -> Answer:
    """Where jobs may wait, the start times are unknowns of their own."""
    if not waits(instance):
        return answer
    placed = instance.definition.answer.numbers(answer)
    times = [unknown(START.format(j)) if j in placed else None for j in range(instance.size)]
    return Timed(answer, map(lift, times))


def every_answer(skeleton: Any) -> Iterator[MakeAnswer]:
    return (partial(at_any_times, x) for x in skeleton.definition.answer.every(skeleton))


class _FractionalError(Exception):
    """A job's cost is no integer, so the integer LIMIT cannot stand for the largest."""


class _JobByJob:
    """All orders at once. Those that reach the same jobs at the same time share what follows.

    Where the cost is the largest of the jobs' costs, each of them is held below LIMIT.
    """

    def __init__(self, region: Region, explorer: Explorer) -> None:
        self.region, self.explorer = region, explorer
        self.skeleton: Any = region.structure.skeleton
        self.problem: Any = self.skeleton.definition
        self.steps: dict[Hashable, list[tuple[All, Any]]] = {}

    def _placed(self, placed: schedules.Placed, time: Any, lift: Lift) -> Any:
        """The job's end and cost, if it follows a job that ends at that time; None if it cannot."""
        jobs, environment = self.region.instance(lift), self.problem.environment
        job, machine, position, previous = placed
        # With one machine, its predecessors have ended by the time that the machine is free.
        ends: Any = defaultdict(int, {previous: lift(time)})
        start, end = schedules.past_breaks(jobs, placed, schedules.ready_time(jobs, placed, ends))
        deadline = jobs.deadline[job] if "deadline" in environment else None
        if deadline is not None and end > deadline:
            return None
        if "no-idle" in environment and start > lift(time) + jobs.setup_before(job, previous):
            return None
        cost = jobs.job_cost(job, start, end, position, machine)
        return None if cost is None else (end, signed(jobs, cost))

    def _step(self, placed: schedules.Placed, time: Any) -> Iterator[tuple[Condition, Any, Any]]:
        previous = placed.previous if "s_ij" in self.problem.environment else None
        key = (placed._replace(previous=previous), _key(time))
        if key not in self.steps:
            self.steps[key] = self.explorer.pieces(partial(self._placed, placed, time))
        for condition, (end, cost) in (x for x in self.steps[key] if x[1] is not None):
            if self.problem.objective.combination == "sum":
                yield condition, end, cost
            elif parts(cost)[1] == ONE:
                yield _both(condition, at_least(unknown(LIMIT), cost)), end, 0
            else:
                raise _FractionalError

    def _one_machine(self, machine: int) -> dict[int, list[Option]]:
        """For each set of jobs, as bits, the options for running just those on this machine."""
        size, setups = self.skeleton.size, "s_ij" in self.problem.environment
        found: dict[int, list[Option]] = defaultdict(list, {0: [(TRUE, 0)]})
        states: list[tuple[int, Any, int | None, list[Option]]] = [(0, 0, None, found[0])]
        for position in range(size):
            later: dict[Hashable, tuple[int, Any, int, list[Option]]] = {}
            for done, time, previous, options in states:
                for job in range(size):
                    if done >> job & 1 or not all(done >> i & 1 for i in self.skeleton.after[job]):
                        continue
                    placed, now = (
                        schedules.Placed(job, machine, position, previous),
                        done | 1 << job,
                    )
                    for condition, end, cost in self._step(placed, time):
                        state = later.setdefault(
                            (now, _key(end), setups * job), (now, end, job, [])
                        )
                        state[3].extend(
                            (_both(x, condition), so_far + cost) for x, so_far in options
                        )
            states = [(done, end, job, _merged(x)) for done, end, job, x in later.values()]
            for done, _, _, options in states:
                found[done] += options
        return defaultdict(list, {done: _merged(options) for done, options in found.items()})

    def options(self) -> list[Option]:
        skeleton, identical = self.skeleton, self.problem.identical_machines
        lane = cache(self._one_machine)

        @cache
        def shared_out(jobs: int, machine: int) -> list[Option]:
            """These jobs on this machine and the later ones."""
            own = lane(0 if identical else machine)
            if machine == skeleton.m - 1 or not jobs:
                return own[jobs]
            # Identical machines can be numbered so that this one has the first of the jobs.
            needed = jobs & -jobs if identical else 0
            return _merged(
                (_both(first, second), a + b)
                for here in range(jobs + 1)
                if here & jobs == here and here & needed == needed
                for first, a in own[here]
                for second, b in shared_out(jobs ^ here, machine + 1)
            )

        everyone = (1 << skeleton.size) - 1
        if self.problem.objective.combination == "max":
            return [(x, unknown(LIMIT)) for x, _ in shared_out(everyone, 0)]
        if not self.problem.rejects:
            return shared_out(everyone, 0)
        fees = self.region.instance(lambda x: x).e
        return _merged(
            (condition, cost + sum(e for job, e in enumerate(fees) if not accepted >> job & 1))
            for accepted in range(everyone + 1)
            for condition, cost in shared_out(accepted, 0)
        )


def _goes_job_by_job(problem: Any) -> bool:
    if not isinstance(problem, MachineProblem) or problem.waits:
        return False
    if problem.environment.parallel and "prec" in problem.environment:
        return False
    objective = problem.objective
    largest = objective.combination == "max" and not (problem.rejects or objective.maximise)
    return objective.combination == "sum" or largest


def options_of(region: Region, explorer: Explorer) -> list[Option]:
    """On every instance, the least cost among the options that hold is the optimum."""
    if _goes_job_by_job(region.structure.skeleton.definition):
        try:
            return _JobByJob(region, explorer).options()
        except _FractionalError:
            pass
    return by_answers(region, explorer, every_answer(region.structure.skeleton))

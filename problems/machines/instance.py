"""An instance on machines. Its cost, its table and its chart all come from one schedule."""

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any, Self

from ...runtime.errors import OutOfTimeError, UnsupportedError
from ..core.answers import Answer, Timed
from ..core.errors import InfeasibleAnswerError
from ..core.instance import Bound
from ..core.timeline import Cell, Slot, Table
from ..core.units import Value
from ..generators.shapes import Shape
from . import drawing, piecewise, schedules
from .jobs import Jobs
from .schedules import Schedule, value_of
from .tracing import cost_pieces
from .waiting import WaitingCosts, best_timing, has_job_costs

_TRACED_JOBS = 2000  # beyond this, no time is spent on a bound from each job's pieces


class MachineInstance(Jobs):
    def lanes(self, answer: Answer) -> schedules.Lanes:
        """The jobs of each machine, in order."""
        return answer if self.definition.environment.parallel else (answer,)

    def schedule(self, answer: Answer) -> Schedule:
        """The times of a well-formed answer: those it gives, the best, or else the earliest."""
        problem = self.definition
        problem.answer.check(self, answer)
        lanes = self.lanes(answer)
        if isinstance(answer, Timed):
            return schedules.at_times(self, lanes, answer.start)
        early = schedules.earliest(self, lanes)
        return best_timing(self, early, self.waiting_costs) if problem.waits else early

    def with_times(self, answer: Answer) -> Answer:
        """Where jobs may wait: the best times for the order, or the earliest if time runs out."""
        if not self.definition.waits or isinstance(answer, Timed):
            return answer
        with suppress(InfeasibleAnswerError):
            with suppress(OutOfTimeError, UnsupportedError):
                return Timed(answer, self.schedule(answer).start)
            return Timed(answer, schedules.earliest(self, self.lanes(answer)).start)
        return answer

    @cached_property
    def waiting_costs(self) -> WaitingCosts | None:
        return WaitingCosts(self) if has_job_costs(self) else None

    def cost(self, answer: Answer) -> Value:
        value = value_of(self, self.schedule(answer))
        if isinstance(answer, Timed) and not self.definition.objective.waiting:
            plain = self.value_or_none(list(answer))
            if plain is None or self.better(value, plain):
                raise InfeasibleAnswerError(
                    "it gains by letting a job wait, but jobs start as early as they can "
                    "unless the problem has waiting=True"
                )
        return value

    def penalty(self, job: int, completion: int) -> int:
        """One job's cost, where that is whole and depends on its completion time alone."""
        cost: int = self.job_cost(job, None, completion, 0)
        return cost

    def completions(self, sequence: Sequence[int]) -> Iterable[tuple[int, int]]:
        """Each job of one machine's sequence with its completion time."""
        return zip(sequence, map(self.schedule(sequence).end.__getitem__, sequence), strict=True)

    def _dates(self, job: int) -> dict[str, Any]:
        """What a slot shows of the job's dates."""
        fields, dates = self.definition.by_parameter, dict[str, Any]()
        for parameter, name in (("d", "due"), ("r", "release"), ("deadline", "deadline")):
            if (field := fields.get(parameter)) and field.role == "date":
                stored = vars(self)[field.attribute]
                dates[name] = stored[job] if field.level == "job" else stored
        return dates

    def timeline(self, answer: Answer) -> list[Slot]:
        schedule, slots = self.schedule(answer), []
        lanes, start, end = schedule
        penalties = {}
        if self.definition.objective.combination:
            present = (job for job, time in enumerate(end) if time is not None)
            penalties = dict(zip(present, schedules.job_costs(self, schedule), strict=True))
        for machine, lane in enumerate(lanes):
            previous = None
            for job in lane:
                if setup := self.setup_before(job, previous):
                    slots.append(Slot(None, start[job] - setup, start[job], machine=machine))
                dates, previous = self._dates(job), job
                if "q_j" in self.definition.environment:
                    dates["arrival"] = end[job] + self.q[job]
                late = "due" in dates and end[job] > dates["due"]
                slots.append(
                    Slot(
                        job,
                        start[job],
                        end[job],
                        penalty=penalties.get(job),
                        late=late,
                        machine=machine,
                        **dates,
                    )
                )
        return slots

    def rejected(self, answer: Answer) -> list[int]:
        scheduled = set(self.definition.answer.numbers(answer))
        return [job for job in range(self.size) if job not in scheduled]

    def table(self, answer: Answer) -> Table:
        problem, columns = self.definition, self._columns(answer)
        if problem.objective.formula.own:
            columns.pop("late", None)  # a user's cost may mean something else by it
        if problem.environment.parallel:
            machines: list[Cell] = [k for k, lane in enumerate(answer) for _ in lane]
            columns = {"job": columns["job"], "machine": machines} | columns
        if problem.rejects:
            costs, count = self.rejection_costs(), len(columns["job"])
            columns.setdefault("penalty", [None] * count)
            columns["rejected"] = ["no"] * count
            for job in self.rejected(answer):
                cost = self.in_user_units(costs[job])
                row: dict[str, Cell] = {"job": self.label(job), "penalty": cost, "rejected": "yes"}
                for heading, column in columns.items():
                    column.append(row.get(heading))
        return Table.of({**columns})

    def answer_json(self, answer: Answer | None) -> dict[str, Any]:
        start = answer.start if isinstance(answer, Timed) else None
        if answer is not None and start is None and self.definition.waits:
            with suppress(InfeasibleAnswerError):
                start = tuple(self.schedule(answer).start)
        if start is None:
            return super().answer_json(answer)
        times = [None if time is None else self.units.restore(time, "time") for time in start]
        return {**super().answer_json(answer), "start": times}

    def answer_from_json(self, document: Mapping[str, Any]) -> Answer | None:
        answer, start = super().answer_from_json(document), document.get("start")
        if answer is None or start is None:
            return answer
        return Timed(answer, [None if x is None else self.units.internal(x, "time") for x in start])

    def by_priority(self, priority: Sequence[Any]) -> Answer:
        """List scheduling: of the jobs whose predecessors are placed, the one of least priority."""
        missing = [len(before) for before in self.after]
        successors: list[list[int]] = [[] for _ in self.p]
        for job, before in enumerate(self.after):
            for other in before:
                successors[other].append(job)
        ready = sorted((priority[job], job) for job in range(self.size) if not missing[job])
        lanes: list[list[int]] = [[] for _ in range(self.m)]
        loads = [0] * self.m
        while ready:
            _, job = heapq.heappop(ready)
            ends = [max(load, self.r[job]) + self.lengths(k)[job] for k, load in enumerate(loads)]
            machine = ends.index(min(ends))
            lanes[machine].append(job)
            loads[machine] = ends[machine]
            for other in successors[job]:
                missing[other] -= 1
                if not missing[other]:
                    heapq.heappush(ready, (priority[other], other))
        return lanes if self.definition.environment.parallel else lanes[0]

    def plain_answer(self) -> Answer:
        due = [self._dates(job).get("due", 0) for job in range(self.size)]
        limits = self.latest if "deadline" in self.definition.environment else [0] * self.size
        return self.by_priority(list(zip(limits, self.r, due, strict=True)))

    @cached_property
    def trivial_bound(self) -> Bound:
        problem, sign = self.definition, -1 if self.maximise else 1
        objective = problem.objective
        if not objective.formula.own and not objective.signed:
            return 0
        try:
            if problem.positional or (objective.formula.own and self.size > _TRACED_JOBS):
                return -sign * math.inf
            alone = [self._best_alone(job) for job in range(self.size)]
        except UnsupportedError:
            return -sign * math.inf
        if objective.combination == "sum":
            rejected = self.rejection_costs() if problem.rejects else alone
            return sign * sum(map(min, alone, rejected))
        # With rejection, the job that sets the maximum may be any one, or none.
        return sign * (
            min(0, *alone, 0) if problem.rejects or self.maximise else max(alone, default=0)
        )

    def _best_alone(self, job: int) -> Bound:
        """The least that the job can add to a cost that is minimised."""
        best: Bound = math.inf
        for machine in range(1 if self.definition.identical_machines else self.m):
            last = math.inf if self.definition.waits else self.horizon
            pieces = cost_pieces(self, job, last, machine=machine)
            pieces = piecewise.negated(pieces) if self.maximise else pieces
            if not pieces or (pieces[-1].last == math.inf and pieces[-1].slope < 0):
                raise UnsupportedError
            best = min(best, (piecewise.least(pieces) or (best,))[0])
        return best

    def arguments(self) -> dict[str, Any]:
        found = super().arguments()
        if "deadline" in found:
            found["deadline"] = list(self.latest)
        return found

    def regroupings(self) -> Iterator[Self]:
        environment = self.definition.environment
        if any(self.after):
            yield self.changed(after=())
        for job, before in enumerate(self.after):
            for gone in before:
                fewer = [other for other in before if other != gone]
                yield self.changed(after=[*self.after[:job], fewer, *self.after[job + 1 :]])
        for gone in range(len(self.breaks)):
            yield self.changed(breaks=[*self.breaks[:gone], *self.breaks[gone + 1 :]])
        if any(map(any, self.setups)):
            yield self.changed(setups=[[0] * self.size] * self.size)
        if environment.count is None and self.m > 1 and environment.machines == "P":
            yield self.changed(m=self.m - 1)
        elif environment.count is None and self.m > 1:
            rows: Any = self.p
            for gone in range(self.m):
                yield self.changed(m=self.m - 1, p=[x[:gone] + x[gone + 1 :] for x in rows])

    @classmethod
    def skeletons(cls, size: int) -> Iterable[Self]:
        return [cls(**values) for values in drawing.skeletons(cls.definition, size)]

    @classmethod
    def draw(cls, rng: Random, size: int, shape: Shape) -> Self:
        instance = cls(**drawing.numbers(cls.definition, rng, size, shape))
        environment = cls.definition.environment
        if environment.constraints.isdisjoint(("deadline", "no-idle")) or rng.random() < 0.1:
            return instance
        priority = rng.sample(range(size), size)
        answer = instance.by_priority(priority) if rng.random() < 0.5 else instance.plain_answer()
        return drawing.made_feasible(instance, instance.lanes(answer))


class WholeCostInstance(MachineInstance):
    """An instance whose costs are integers, which is what its algorithms count on."""

    if TYPE_CHECKING:

        def cost(self, answer: Answer) -> int: ...

"""Random instances of any problem on machines, from the roles of its fields."""

import math
from collections.abc import Iterator
from itertools import product
from random import Random
from typing import Any, TypeVar

from ..core.errors import InputError
from ..core.field import Field
from ..core.structured_fields import CommonField
from ..generators.shapes import Shape, uniform
from .jobs import Jobs, MachineProblem
from .schedules import Lanes, earliest

MAX_JOBS_WITH_SETUPS = 3000
_MACHINE_COUNTS = (1, 2, 2, 2, 2, 3, 3, 3, 4)
_MOST_MACHINES = 70

AnyJobs = TypeVar("AnyJobs", bound=Jobs)


class _Drawing:
    """The lengths come first. Every other number is drawn on their scale."""

    def __init__(self, problem: MachineProblem, rng: Random, size: int, shape: Shape) -> None:
        self.problem, self.rng, self.size, self.shape = problem, rng, size, shape
        environment = problem.environment
        self.m = environment.count or rng.choice(_MACHINE_COUNTS) + rng.randint(
            0, min(size // 10, 16)
        )
        if shape.wide and not environment.count:
            self.m = min(rng.randint(size // 2 + 1, size + 1), _MOST_MACHINES)
        self.p, self.w = self._jobs(size)
        if "p_j=1" in environment or "p_j=p" in environment:
            self.p = [1] * size if "p_j=1" in environment else self.p[:1] * size
        self.load = max(-(-sum(self.p) // self.m), *self.p, 0)
        self.values: dict[str, Any] = {}

    def _jobs(self, count: int) -> tuple[list[int], list[int]]:
        p, w = self.shape.jobs(self.rng, count)
        if (most := self.problem.largest_number) is not None:
            p = [x and 1 + (x - 1) % most for x in p]
        return p, w

    def _like(self, column: list[int], count: int) -> list[int]:
        return self.shape.like(self.rng, column, count)

    def _dates(self, count: int) -> list[int]:
        return self.shape.due_dates(self.rng, self.p, self.load, count)

    def _lengths_by_machine(self) -> list[list[int]]:
        if not self.problem.environment.constraints.isdisjoint(("p_j=1", "p_j=p")):
            return [[length] * self.m for length in self.p]
        others = self._jobs(self.size * (self.m - 1))[0]
        return [[length, *others[job :: self.size]] for job, length in enumerate(self.p)]

    def _release_dates(self) -> list[int]:
        spread = self.rng.choice((1, 1, 2, 4))
        if self.rng.random() < 0.5:
            return uniform(self.rng, 0, self.load // spread, self.size)
        return [max(date, 0) // spread for date in self._dates(self.size)]

    def _due_dates(self) -> list[int]:
        if "r" not in self.values or self.rng.random() < 0.4:
            return self._dates(self.size)
        slacks = uniform(self.rng, 0, self.load // self.rng.choice((1, 2, 5)), self.size)
        return [sum(parts) for parts in zip(self.values["r"], self.p, slacks, strict=True)]

    def _deadlines(self) -> list[int | None]:
        rng, reach = self.rng, self.load // self.rng.choice((1, 2, 5))
        due = self.values.get("d")
        base = due if isinstance(due, list) else self._dates(self.size)
        if self.shape.window:
            return [date + self.shape.grace(self.p) for date in base]
        free = 0.3 * (self.shape.edges and "deadline" in self.problem.environment)
        return [None if rng.random() < free else date + rng.randint(0, reach) for date in base]

    def _predecessors(self) -> list[list[int]]:
        """Chains, trees or a general order, on jobs in no particular order."""
        rng, after = self.rng, [list[int]() for _ in range(self.size)]
        order = rng.sample(range(self.size), self.size)
        share, most = rng.choice((0.2, 0.5, 0.9)), rng.choice((1, 1, 3))
        window = rng.choice((1, 3, self.size))
        if self.shape.wide:
            share, most, window = 0.9, rng.choice((4, self.size)), self.size
        for rank in range(1, self.size):
            ranks = uniform(rng, max(0, rank - window), rank - 1, most)
            after[order[rank]] = [order[k] for k in ranks if rng.random() < share]
        return after

    def _setups(self) -> list[list[int]]:
        if self.size > MAX_JOBS_WITH_SETUPS:
            raise InputError(
                f"size is {self.size:,}: with setups, give at most {MAX_JOBS_WITH_SETUPS:,} jobs"
            )
        flat = self._like(self.p, self.size**2)
        self.load += sum(flat) // max(self.size, 1)
        return [flat[job :: self.size] for job in range(self.size)]

    def _breaks(self) -> list[list[int]]:
        count = self.rng.choice((1, 1, 2, 3)) + self.size // 20
        if self.shape.wide:
            count = self.rng.randint(4, 2 * self.size + 8)
        breaks: list[list[int]] = []
        for date, length in zip(sorted(self._dates(count)), self._like(self.p, count), strict=True):
            pause = max(date, breaks[-1][1] if breaks else 0)
            breaks.append([pause, pause + length + 1])
        return breaks

    def _rejection_costs(self, field: Field) -> list[int]:
        """About what a job costs if it is kept, so that either choice can be the better."""
        objective, rng = self.problem.objective, self.rng
        timed = rng.random() < 0.6 if objective.formula.own else "time" in field.dimension
        span = 2 * max(self.p, default=0) if objective.combination == "max" else self.load
        scale = span // rng.choice((1, 1, 3)) if timed else 2
        weights = self.w if "w" in self.problem.by_parameter else [1] * self.size
        return [rng.randint(0, weight * scale + 1) for weight in weights]

    def _by_role(self, field: Field, count: int) -> list[Any]:
        if field.values is not None:
            return [self.rng.choice(field.values) for _ in range(count)]
        if field.role == "date":
            return self._dates(count)
        if field.role == "delay":
            return [max(date, 0) for date in self._dates(count)]
        lengths, weights = self._jobs(count)
        return lengths if field.role == "length" else weights

    def drawn(self, field: Field) -> Any:
        environment, key = self.problem.environment, field.key
        if field.role == "option" or key not in _OWN_WAY or field.level != _OWN_WAY[key]:
            column = self._by_role(field, self.size if field.level == "job" else 1)
            return column if field.level == "job" else column[0]
        ways: dict[str, Any] = {
            "m": lambda: self.m,
            "p": self._lengths_by_machine if environment.machines == "R" else lambda: self.p,
            "w": lambda: self.w,
            "r": self._release_dates,
            "d": self._due_dates,
            "deadline": self._deadlines,
            "after": self._predecessors,
            "setups": self._setups,
            "breaks": self._breaks,
            "e": lambda: self._rejection_costs(field),
        }
        value = ways[key]()
        return value[:1] * self.size if isinstance(field, CommonField) else value


_OWN_WAY = {
    **dict.fromkeys(("p", "w", "r", "d", "deadline", "after", "e"), "job"),
    **dict.fromkeys(("m", "setups", "breaks"), "instance"),
}


def numbers(problem: MachineProblem, rng: Random, size: int, shape: Shape) -> dict[str, Any]:
    drawing = _Drawing(problem, rng, size, shape)
    # Setups lengthen the schedule, which the dates must know; deadlines follow due dates.
    for field in sorted(problem.fields, key=lambda f: (f.key != "setups", f.key == "deadline")):
        drawing.values[field.attribute] = drawing.drawn(field)
    return drawing.values


def made_feasible(jobs: AnyJobs, lanes: Lanes) -> AnyJobs:
    """The dates give way, as little as they must, to this order."""
    environment = jobs.definition.environment
    if "no-idle" in environment:
        unhindered = {"r": [0] * jobs.size} if "r_j" in environment else {}
        unhindered |= {"breaks": []} if "nr-a" in environment else {}
        _, start, end = earliest(jobs.changed(**unhindered), lanes)
        if "r_j" in environment:
            jobs = jobs.changed(
                r=[min(r, math.floor(s)) for r, s in zip(jobs.r, start, strict=True)]
            )
        if jobs.breaks:
            delay = max(0, math.ceil(max(end, default=0)) - jobs.ordered_breaks[0][0])
            jobs = jobs.changed(breaks=[[time + delay for time in pause] for pause in jobs.breaks])
    if "deadline" in environment:
        pairs = zip(jobs.deadline, earliest(jobs, lanes).end, strict=True)
        jobs = jobs.changed(
            deadline=[None if x is None else max(x, math.ceil(end)) for x, end in pairs]
        )
    return jobs


def skeletons(problem: MachineProblem, size: int) -> Iterator[dict[str, Any]]:
    environment, m = problem.environment, problem.environment.count or 2
    options: dict[str, list[Any]] = {}
    for field in problem.fields:
        number = 1 if field.values is None else field.values[0]
        options[field.attribute] = [[number] * size if field.level == "job" else number]
    if environment.parallel:
        options["m"] = [m]
    if environment.machines == "R":
        options["p"] = [[[1] * m] * size]
    if "prec" in environment:
        one_arc = [[size - 1] * (job == 0) for job in range(size)]
        options["after"] = [(), one_arc][: 1 + (size > 1)]
    if "s_ij" in environment:
        options["setups"] = [[[0] * size] * size]
    if "nr-a" in environment:
        options["breaks"] = [[[1, 2]]]
    for values in product(*options.values()):
        yield dict(zip(options, values, strict=True))

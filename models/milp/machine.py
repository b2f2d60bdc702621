"""The parts that several MILP models share."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ...problems.core.job_instance import JobInstance
from ..limits import check_size
from ..structure import Dates
from .encoding import Encoding, Model, chosen, is_set, total


class Positions:
    """Each job takes one position, on time or tardy, which sets when the position must end."""

    def __init__(self, model: Model, size: int) -> None:
        check_size(2 * size**2)
        self.model, self.jobs = model, range(size)
        self.early, self.late = (
            [[model.binary(f"job_{j}_{word}_at_{k}") for k in self.jobs] for j in self.jobs]
            for word in ("early", "tardy")
        )
        self.tardy = [total(row) for row in self.late]
        for i in self.jobs:
            model.equal(f"job_{i}_placed", total(self.at(i, k) for k in self.jobs), 1)
            model.equal(f"position_{i}_filled", total(self.at(j, i) for j in self.jobs), 1)

    def at(self, job: int, position: int) -> Any:
        return self.early[job][position] + self.late[job][position]

    def keep_dates(self, dates: Dates, horizon: int, setups: Sequence[Any] = ()) -> None:
        due, latest = (
            [
                max(-1, min(time, limit, horizon))
                for time, limit in zip(times, dates.latest, strict=True)
            ]
            for times in (dates.due, dates.latest)
        )
        end: Any = 0
        for k in self.jobs:
            work = total(dates.p[j] * self.at(j, k) for j in self.jobs) + (
                setups[k] if setups else 0
            )
            before, end = end, self.model.number(f"end_{k}", horizon)
            self.model.equal(f"position_{k}_ends", end, before + work)
            allowed = total(
                due[j] * self.early[j][k] + latest[j] * self.late[j][k] for j in self.jobs
            )
            self.model.at_most(f"position_{k}_due", end, allowed)

    def sequence(self) -> list[int]:
        return [
            j
            for k in self.jobs
            for j in self.jobs
            if is_set(self.early[j][k]) or is_set(self.late[j][k])
        ]


class Precedences:
    """A binary for each pair of jobs, with no cycle of three; `ends` are the completion times."""

    def __init__(self, model: Model, p: Sequence[int]) -> None:
        check_size(len(p) ** 3 // 3)
        self.jobs = range(len(p))
        self.first = {
            (i, j): model.binary(f"job_{i}_before_{j}") for i, j in combinations(self.jobs, 2)
        }
        for i, j, k in combinations(self.jobs, 3):
            turn = self.first[i, j] + self.first[j, k] - self.first[i, k]
            model.at_most("no_cycle", turn, 1)
            model.at_most("no_cycle", 0, turn)
        self.ends = [
            total(
                p[i] * (self.first[i, j] if i < j else 1 - self.first[j, i])
                for i in self.jobs
                if i != j
            )
            + p[j]
            for j in self.jobs
        ]

    def sequence(self) -> list[int]:
        predecessors = [0] * len(self.jobs)
        for (i, j), variable in self.first.items():
            predecessors[j if is_set(variable) else i] += 1
        return sorted(self.jobs, key=predecessors.__getitem__)


def weighted_sum(weights: Sequence[int], terms: Sequence[Any]) -> Any:
    return total(weight * term for weight, term in zip(weights, terms, strict=True))


def by_positions(instance: JobInstance, dates: Dates) -> Encoding:
    model = Model(instance)
    positions = Positions(model, instance.size)
    positions.keep_dates(dates, sum(dates.p))
    return Encoding(model, weighted_sum(instance.w, positions.tardy), positions.sequence)


def on_time_set(instance: JobInstance, dates: Dates, counted: bool = False) -> Encoding:
    """A binary a job, and a chain of running loads, so that the model has O(n) non-zeros.

    With `counted`, an integer variable holds the number of early jobs. Where weights follow
    lengths, a solver closes its gap by rounding that number, unless presolve has removed it.
    """
    model, p, w = Model(instance), dates.p, instance.w
    early = {job: model.binary(f"early_{job}") for job in dates.optional()}
    previous: Any = 0
    for number, (joining, leaving, room) in enumerate(dates.checkpoints()):
        load = model.number(f"load_{number}", max(room, 0))
        change = total(p[j] * early[j] for j in joining) - total(p[j] * early[j] for j in leaving)
        model.equal(f"load_{number}_follows", load, previous + change)
        if room < 0:
            model.at_most("deadlines_cannot_be_met", 0, room)
        previous = load
    if counted and early:
        count = model.number("early_jobs", len(early), integer=True)
        model.equal("early_jobs_counted", count, total(early.values()))
    objective = total(w[job] * (1 - flag) for job, flag in early.items())
    objective += sum(w[job] for job in dates.never_early())
    return Encoding(model, objective, lambda: dates.sequence(chosen(early)))

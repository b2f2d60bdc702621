"""The structure that both engines' compact models use: due-date order, and its consequences."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..problems import BatchDelivery, FamilySetup, TardyLost


class Checkpoint(NamedTuple):
    """A time by which some jobs must end. The optional ones `joining` do so if they are on time."""

    joining: list[int]
    leaving: list[int]  # optional jobs whose deadline has come, so that they now count either way
    room: int  # what is left for the optional jobs


class Dates(NamedTuple):
    """Jobs with due dates and deadlines. They meet them iff those due by each time fit into it."""

    p: Sequence[int]
    due: Sequence[int]
    latest: Sequence[int]

    def optional(self) -> list[int]:
        return [j for j, due in enumerate(self.due) if self.p[j] <= due < self.latest[j]]

    def never_early(self) -> list[int]:
        return [j for j, due in enumerate(self.due) if due < min(self.p[j], self.latest[j])]

    def checkpoints(self) -> list[Checkpoint]:
        """Only the times at which the jobs might not fit."""
        optional = set(self.optional())
        starts, ends = defaultdict(list), defaultdict(list)
        for job, latest in enumerate(self.latest):
            ends[latest].append(job)
            if job in optional:
                starts[self.due[job]].append(job)
        points: list[Checkpoint] = []
        joining: set[int] = set()
        leaving: list[int] = []
        forced = possible = 0
        for time in sorted({*starts, *ends}):
            joining.update(starts[time])
            possible += sum(self.p[job] for job in starts[time])
            for job in ends[time]:
                forced += self.p[job]
                if job in optional:
                    possible -= self.p[job]
                    joining.remove(job) if job in joining else leaving.append(job)
            if possible <= time - forced:
                continue
            if points and not joining and not leaving:
                points[-1] = points[-1]._replace(room=min(points[-1].room, time - forced))
            else:
                points.append(Checkpoint(sorted(joining), leaving, time - forced))
                joining, leaving = set(), []
        return points

    def sequence(self, early: Iterable[int]) -> list[int]:
        dates = list(self.latest)
        for job in early:
            dates[job] = self.due[job]
        return sorted(range(len(dates)), key=dates.__getitem__)


def without_deadlines(p: Sequence[int], d: Sequence[int]) -> Dates:
    return Dates(p, d, [max(sum(p), *d) + 1] * len(p))


def families_by_due_date(instance: FamilySetup) -> list[tuple[int, list[int]]]:
    members = defaultdict(list)
    for job, family in enumerate(instance.family):
        members[family].append(job)
    return sorted(members.items(), key=lambda entry: instance.family_d[entry[0]])


class BatchStructure(NamedTuple):
    """Early batches run by their first jobs' due dates; a last batch takes the rest."""

    order: list[int]
    due: list[int]  # when a job's batch must end
    able: list[int]  # the jobs, in that order, that can be early alone
    # For a job that can be early in the last batch: how many early batches that allows.
    batches_before: dict[int, int]

    @staticmethod
    def of(instance: BatchDelivery) -> "BatchStructure":
        size, setup, total = instance.size, instance.setup, sum(instance.p)
        due = [min(d - instance.delivery_time, total + size * setup) for d in instance.d]
        order = sorted(range(size), key=due.__getitem__)
        able = [job for job in order if setup + instance.p[job] <= due[job]]
        before = {
            job: (due[job] - total) // setup - 1 if setup else size
            for job in order
            if due[job] >= total + setup
        }
        return BatchStructure(order, due, able, before)

    def batches(self, placed: Iterable[tuple[int, int]]) -> list[list[int]]:
        """From (first job of a batch, job) pairs."""
        early: dict[int, list[int]] = {first: [] for first in self.able}
        rest = dict.fromkeys(self.order)
        for first, job in placed:
            early[first].append(job)
            del rest[job]
        return [batch for batch in (*early.values(), list(rest)) if batch]


class LossStructure(NamedTuple):
    """Early jobs, one job that straddles d1, tardy jobs by rising p/w, and then the lost ones."""

    first: list[int]  # jobs of length 0
    order: list[int]
    gap: int  # the length that must run after d1
    window: int  # the tardiness at which a job is lost
    constant: int  # the penalty for the time before 0

    @staticmethod
    def of(instance: TardyLost) -> "LossStructure":
        p, w, jobs = instance.p, instance.w, range(instance.size)
        order = sorted((j for j in jobs if p[j]), key=lambda j: Fraction(w[j], p[j]), reverse=True)
        d1, d2 = max(instance.d1, 0), max(instance.d2, 0)
        gap = max(0, sum(p) - d1)
        constant = sum(instance.penalty(job, 0) for job in jobs)
        return LossStructure([j for j in jobs if not p[j]], order, gap, min(gap, d2 - d1), constant)

    def tangent_points(self, longest: int) -> list[int]:
        """Where to bound t² by its tangents; nowhere if squares would leave the solvers' range.

        With t the tardiness of a tardy job and τ the straddler's, 2·Σ pT − Σ p² over the tardy
        jobs so far is t² − τ². These cuts give the models nearly all of their strength.
        """
        if longest > 400 or self.window > 5000:
            return []
        return sorted({self.window * k // 16 for k in range(1, 17)})

    def sequence(self, straddling: list[int], tardy: list[int], lost: list[int]) -> list[int]:
        late = [*straddling, *tardy, *lost]
        return [*self.first, *sorted(set(self.order).difference(late)), *late]


def useful_amounts(costs: Sequence[int]) -> list[int]:
    """The amounts that cost less than every larger one."""
    amounts: list[int] = []
    for amount in reversed(range(len(costs))):
        if not amounts or costs[amount] < costs[amounts[-1]]:
            amounts.append(amount)
    return amounts[::-1]

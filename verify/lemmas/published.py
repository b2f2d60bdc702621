"""The papers' structural propositions, written as a user would write a lemma."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from typing import Any

from ...algorithms.catalogue import InnerClaim
from ...oracle.batches import exhaustive
from ...problems.core.answers import Answer
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from .schedules import schedule_arguments, witness

Numbers = Sequence[int]
Batches = Sequence[Sequence[int]]


def _rising(numbers: Iterable[int]) -> bool:
    return all(a <= b for a, b in pairwise(numbers))


def on_time_jobs_first_by_due_date(d: Numbers, C: Numbers, sequence: Numbers) -> bool:
    """Lawler and Moore (1969): the on-time jobs come first, in the order of their due dates."""
    on_time = [job for job in sequence if C[job] <= d[job]]
    return on_time == list(sequence[: len(on_time)]) and _rising(d[job] for job in on_time)


def _one_setup_a_family(d: Numbers, C: Numbers, family: Numbers, sequence: Numbers) -> bool:
    runs = [list(run) for _, run in groupby(sequence, family.__getitem__)]
    used = [family[run[0]] for run in runs if any(C[job] <= d[job] for job in run)]
    return len(used) == len(set(used))


def erel_ghosh_observation_1(d: Numbers, C: Numbers, family: Numbers, sequence: Numbers) -> bool:
    """The on-time jobs run in due-date order, with at most one setup a family."""
    in_order = on_time_jobs_first_by_due_date(d, C, sequence)
    return in_order and _one_setup_a_family(d, C, family, sequence)


def rote_woeginger_observation_3_1(
    p: Numbers, d: Numbers, C: Numbers, family: Numbers, sequence: Numbers
) -> bool:
    """A family's on-time jobs run together, and are its shortest."""
    on_time = [job for job in sequence if C[job] <= d[job]]
    late = [job for job in sequence if C[job] > d[job]]
    shortest = all(p[i] <= p[j] for i in on_time for j in late if family[i] == family[j])
    return shortest and _one_setup_a_family(d, C, family, sequence)


def steiner_zhang_2_1(d: Numbers, C: Numbers, batches: Batches) -> bool:
    """Within each batch, the early jobs are in due-date order."""
    return all(_rising(d[job] for job in batch if C[job] <= d[job]) for batch in batches)


def steiner_zhang_2_2(d: Numbers, C: Numbers, batches: Batches) -> bool:
    """Only the last batch has late jobs."""
    return all(C[job] <= d[job] for batch in batches[:-1] for job in batch)


def steiner_zhang_2_3(d: Numbers, C: Numbers, batches: Batches) -> bool:
    """The batches without a late job are in the order of their least due dates."""
    early = [batch for batch in batches if all(C[job] <= d[job] for job in batch)]
    return _rising(min(d[job] for job in batch) for batch in early)


def steiner_zhang_2_4(d: Numbers, C: Numbers, batches: Batches) -> bool:
    """If the last batch has an early job, it has every job that would be early in it."""
    last = batches[-1]
    could_wait = {job for job, due in enumerate(d) if due >= C[last[0]]}
    return could_wait.isdisjoint(last) or could_wait.issubset(last)


def steiner_zhang_2_1_to_2_4(d: Numbers, C: Numbers, batches: Batches) -> bool:
    """One schedule has all four properties, which is what the dynamic program counts on."""
    parts = (steiner_zhang_2_1, steiner_zhang_2_2, steiner_zhang_2_3, steiner_zhang_2_4)
    return all(part(d, C, batches) for part in parts)


def kianfar_normal_form(
    p: Numbers, w: Numbers, d1: int, d2: int, C: Numbers, sequence: Numbers
) -> bool:
    """Section 3: the tardy jobs that are not lost, but for the first, are in the order of p/w."""
    tardy = [job for job in sequence if d1 < C[job] <= d2]
    return all(p[i] * w[j] <= p[j] * w[i] for i, j in combinations(tardy[1:], 2))


@dataclass(frozen=True)
class _Refutation:
    """Plays the part of an inner claim's `breach`."""

    lemma: Callable[..., bool]

    def __call__(self, instance: Instance, optimum: int, eps: Fraction) -> str | None:
        names, fields = inspect.signature(self.lemma).parameters, instance.arguments()

        def holds(answer: Answer) -> bool:
            known = fields | schedule_arguments(instance, answer)
            return self.lemma(**{name: known[name] for name in names})

        found = witness(instance, optimum, holds, hint=exhaustive(instance).answer)
        return "no optimal schedule has the property" if found is None else None


@dataclass(frozen=True)
class Lemma(InnerClaim):
    """Some optimal schedule has a property. Past `most_jobs`, they are too many to try."""

    most_jobs: int = 6

    @staticmethod
    def of(
        problem: str, name: str, statement: str, holds: Callable[..., bool], **options: Any
    ) -> "Lemma":
        return Lemma(problem, name, f"lemma: {statement}", _Refutation(holds), **options)


_UNIFORM = ("family-due-dates", "no-tardy-limits")
_LEMMAS = (
    Lemma.of(
        "tardy-jobs",
        "lawler-moore-order",
        "on-time jobs first, by due date",
        on_time_jobs_first_by_due_date,
    ),
    Lemma.of(
        "family-setup",
        "erel-ghosh-observation-1",
        "on-time jobs by due date, one setup a family",
        erel_ghosh_observation_1,
        needs=_UNIFORM,
    ),
    Lemma.of(
        "family-setup",
        "rote-woeginger-observation-3.1",
        "a family's shortest jobs are on time, together",
        rote_woeginger_observation_3_1,
        needs=(*_UNIFORM, "weighted-tardy", "equal-weights"),
    ),
    *(
        Lemma.of(
            "batch-delivery",
            f"steiner-zhang-proposition-{number}",
            statement,
            holds,
            needs=("weighted-tardy",),
            most_jobs=5,
        )
        for number, statement, holds in (
            ("2.1", "a batch's early jobs by due date", steiner_zhang_2_1),
            ("2.2", "late jobs in the last batch", steiner_zhang_2_2),
            ("2.3", "early batches by due date", steiner_zhang_2_3),
            ("2.4", "the last batch has all its early jobs", steiner_zhang_2_4),
            ("2.1-to-2.4", "all four in one schedule", steiner_zhang_2_1_to_2_4),
        )
    ),
    Lemma.of(
        "tardy-lost",
        "kianfar-normal-form",
        "tardy jobs after the first by p/w",
        kianfar_normal_form,
        most_jobs=7,
    ),
)


def lemmas_of(problem: Problem) -> list[Lemma]:
    return [lemma for lemma in _LEMMAS if lemma.problem == problem.name]

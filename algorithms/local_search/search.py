"""Choosing a start, a neighbourhood and a bound."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from ...problems.core.answers import Answer
from ...problems.core.solution import Solution
from ...problems.machines.instance import MachineInstance
from ...runtime.errors import UnsupportedError
from ...runtime.limits import current_settings, offer
from . import dynasearch
from .annealing import anneal, score
from .bounds import lagrangian_bound, quick_bound


def _priorities(jobs: MachineInstance) -> Iterator[Sequence[Any]]:
    p, fields = jobs.lengths(), jobs.definition.by_parameter
    yield [(length << 20) // (weight or 1) for length, weight in zip(p, jobs.w, strict=True)]
    yield [(release, -length) for release, length in zip(jobs.r, p, strict=True)]
    yield [-tail for tail in jobs.q]
    for name, field in fields.items():
        if field.level == "job" and name not in ("p", "w", "r", "q", "after", "deadline"):
            column = vars(jobs)[field.attribute]
            yield column
            if field.role != "date":
                yield [-number for number in column]


def _start(jobs: MachineInstance) -> Answer:
    """The best of some dispatching rules. Each is offered at once, since many jobs take a while."""
    best = jobs.plain_answer()
    record = score(jobs, jobs.lanes(best))
    offer(Solution(best))
    for priority in _priorities(jobs):
        answer = jobs.by_priority(priority)
        if (found := score(jobs, jobs.lanes(answer))) < record:
            best, record = answer, found
            offer(Solution(best))
    return best


def local_search(jobs: MachineInstance) -> Solution:
    """A schedule that small changes do not improve, and a bound on the optimum.

    It promises no ratio. On one machine with a sum of ours it is iterated dynasearch (Congram,
    Potts and van de Velde 2002); otherwise it is simulated annealing. It ends when it meets the
    bound or stops improving, and the same seed gives the same schedule.
    """
    rng, bound = Random(current_settings().seed), quick_bound(jobs)
    offer(Solution(bound=bound))
    best = _start(jobs)
    if jobs.size > 1:
        search = dynasearch.iterate if dynasearch.suits(jobs) else anneal
        best = search(jobs, best, bound, rng)
    if (value := jobs.value_or_none(best)) is None:
        raise UnsupportedError(
            "it found no feasible schedule, which does not show that none exists"
        )
    if value != bound and (better := lagrangian_bound(jobs, value)) is not None:
        bound = better if bound is None else max(bound, better)
    return Solution(best, value, bound)

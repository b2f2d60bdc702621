"""Choosing a start, a neighbourhood and a bound."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from ...problems.core.answers import Answer
from ...problems.core.solution import Solution
from ...problems.core.units import Value
from ...problems.machines.instance import MachineInstance
from ...runtime.errors import UnsupportedError
from ...runtime.limits import check_time, current_settings, offer, relaying, seconds_left
from . import dynasearch
from .annealing import anneal, score
from .bounds import quick_bound
from .tightening import tightening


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


def _tightened(
    jobs: MachineInstance, best: Answer, bound: Value | None
) -> tuple[Answer, Value | None]:
    """It leaves a third of the time, since a longer search may still find a better schedule."""
    reserve = (seconds_left() or 0) / 3
    for answer, found in tightening(jobs, best):
        if answer is not best or bound is None or jobs.better(bound, found):
            best = answer
            bound = found if bound is None or jobs.better(bound, found) else bound
            offer(Solution(best, bound=bound))
        check_time()
        if (seconds_left() or 0) < reserve:
            break
    return best, bound


def _search(jobs: MachineInstance) -> Solution:
    rng, bound = Random(current_settings().seed), quick_bound(jobs)
    offer(Solution(bound=bound))
    best = _start(jobs)
    if jobs.size > 1:
        search = dynasearch.iterate if dynasearch.suits(jobs) else anneal
        best = search(jobs, best, bound, rng, brief=True)
        if jobs.value_or_none(best) not in (None, bound):
            best, bound = _tightened(jobs, best, bound)
        if jobs.size > 8 and (bound is None or jobs.value_or_none(best) != bound):
            best = search(jobs, best, bound, rng, brief=False)
    if jobs.value_or_none(best) is None:
        raise UnsupportedError(
            "it found no feasible schedule, which does not show that none exists"
        )
    return Solution(best, bound=bound)


def local_search(jobs: MachineInstance) -> Solution:
    """A schedule that small changes do not improve, and a bound on the optimum.

    It promises no ratio. On one machine with a sum of ours it is iterated dynasearch (Congram,
    Potts and van de Velde 2002); otherwise it is simulated annealing. It ends when it meets the
    bound or stops improving. The same seed gives the same schedule, unless time runs short.
    """

    def timed(solution: Solution) -> Solution:
        if solution.answer is None:
            return solution
        return replace(solution, answer=jobs.with_times(solution.answer))

    with relaying(timed):
        found = _search(jobs)
    return timed(found)

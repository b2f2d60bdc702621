"""Erel and Ghosh (2007), section 2: DP_MinSum and DP_MinMax, with the tardy limits of section 4."""

import operator
from collections import deque
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ...problems import FamilySetup, Solution
from ...problems.core.solution import INFEASIBLE
from ...runtime.limits import check_budget
from ..orders import early_first, jobs_in, length_per_weight
from .families import Family, all_jobs, by_due_date


class Triple(NamedTuple):
    """The paper's ⟨T, n, W⟩, with the early jobs as a bit set."""

    time: int
    early_in_family: int
    tardy_weight: int
    early: int = 0


# Step 1(f) or 1'(f): thins the triples that are alike in δ(n), given every triple of the stage.
Thinning = Callable[[list[Triple], list[Triple]], list[Triple]]
Combine = Callable[[int, int], int]


def nondominated(alike: list[Triple], stage: list[Triple]) -> list[Triple]:
    """Step 1(f), by Observation 2."""
    kept: list[Triple] = []
    for triple in sorted(alike, key=lambda triple: (triple.time, triple.tardy_weight)):
        if not kept or triple.tardy_weight < kept[-1].tardy_weight:
            kept.append(triple)
    return kept


def _children(
    instance: FamilySetup, family: Family, job: int, parent: Triple, combine: Combine
) -> Iterator[Triple]:
    """Steps 1(c) and 1(d). The due date is tested only for a job that goes early."""
    time, count, weight, early = parent
    yield Triple(time, count, combine(weight, instance.w[job]), early)
    end = time + instance.p[job] + (0 if count else family.setup)
    if end <= family.d:
        yield Triple(end, count + 1, weight, early | 1 << job)


def stages(
    instance: FamilySetup,
    upper_bound: int | Fraction,
    thin: Thinning = nondominated,
    combine: Combine = operator.add,
) -> Iterator[list[Triple]]:
    """The sets Ω₀, Ω₁, … Ω_N of the triples that are kept after each job."""
    triples = [Triple(0, 0, 0)]
    yield triples
    for family in by_due_date(instance):
        triples = [triple._replace(early_in_family=0) for triple in triples]
        jobs = sorted(family.jobs, key=lambda j: length_per_weight(instance.p[j], instance.w[j]))
        for done, job in enumerate(jobs, start=1):
            check_budget(len(triples) * (600 + instance.size // 2), "exact or fptas")
            survivors = [
                child
                for parent in triples
                for child in _children(instance, family, job, parent, combine)
                if child.tardy_weight <= upper_bound
                and child.early_in_family + len(jobs) - done >= family.need
            ]
            # Triples are compared only within a class. Without a tardy limit the class is δ(n):
            # whether the family has an early job. With one, it is the number of early jobs,
            # capped at the number that the limit requires.
            classes: dict[int, list[Triple]] = {}
            for triple in survivors:
                progress = min(triple.early_in_family, max(family.need, 1))
                classes.setdefault(progress, []).append(triple)
            triples = [triple for alike in classes.values() for triple in thin(alike, survivors)]
            yield triples


def best_triple(
    instance: FamilySetup,
    upper_bound: int | Fraction,
    thin: Thinning = nondominated,
    combine: Combine = operator.add,
) -> Triple | None:
    """Step 2. None if no triple survives."""
    (last,) = deque(stages(instance, upper_bound, thin, combine), maxlen=1)
    return min(last, key=lambda triple: triple.tardy_weight, default=None)


def dp_min_max(instance: FamilySetup) -> Triple | None:
    """DP_MinMax: a triple whose heaviest tardy job is as light as possible; None if infeasible.

    Time: O(N²), times N with tardy limits. Source: Erel and Ghosh (2007), section 2.
    """
    return best_triple(instance, sum(instance.w), combine=max)


def sequence_of(instance: FamilySetup, triple: Triple) -> list[int]:
    return early_first(jobs_in(triple.early), all_jobs(by_due_date(instance)))


def dp(instance: FamilySetup) -> Solution:
    """DP_MinSum, or DP_MinMax for `max-weight`: exact for every objective.

    Time: O(N · min(Σs + Σp, d_max, Σw)), or O(N²) for `max-weight`, times N with tardy limits.
    Source: Erel and Ghosh (2007), section 2.
    """
    total = sum(instance.w)
    best = (
        dp_min_max(instance) if instance.objective == "max-weight" else best_triple(instance, total)
    )
    if best is None:
        return INFEASIBLE
    value = total - best.tardy_weight if instance.maximise else best.tardy_weight
    return Solution(sequence_of(instance, best), value)

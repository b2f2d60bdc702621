"""Kianfar, Moslehi and Nookabadi, section 3: a dynamic program for each straddling job."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...problems import Solution, TardyLost
from ...runtime.errors import UnsupportedError
from ...runtime.limits import check_budget
from ..orders import jobs_in
from .normal_form import in_normal_form

MAX_COMPLETION_TIMES = 10**6


class State(NamedTuple):
    """The paper's (t₁, t₂, f), with the early jobs and the tardy jobs as two bit sets."""

    t1: int
    t2: int
    f: int
    early: int = 0
    tardy: int = 0


@dataclass(frozen=True)
class DpSteps:
    """The steps that the errata concern. Each default is the repaired step."""

    # Whether a straddler of this length may end at this time, from (C_α, p_α). KM2.
    may_end_at: Callable[[int, int], bool] = lambda end, length: end >= length
    # Whether no job need straddle d1, from (P, d1). KM3.
    all_early: Callable[[int, int], bool] = lambda total, d1: total <= d1


REPAIRED_DP = DpSteps()
PRINTED_DP = DpSteps(may_end_at=lambda end, length: True)
# The paper tacitly assumes P > d1, so KM3 is no part of the printed variants.
ALWAYS_STRADDLING = DpSteps(all_early=lambda total, d1: False)


def least_penalties(states: list[State]) -> list[State]:
    """Step 1.3."""
    kept: dict[tuple[int, int], State] = {}
    for state in sorted(states):
        kept.setdefault(state[:2], state)
    return list(kept.values())


def _around(
    instance: TardyLost,
    others: list[int],
    straddler: int,
    end: int,
    last_tardy_end: int | None,
    thin: Callable[[list[State]], list[State]],
) -> list[State]:
    """Step 1.2: each other job is early, tardy or lost."""
    room, states = end - instance.p[straddler], [State(0, 0, 0)]
    for job in others:
        check_budget(len(states) * (1000 + instance.size), "exact or fptas")
        p, lost, bit = instance.p[job], instance.penalty(job, instance.d2), 1 << job
        children = []
        for t1, t2, f, early, tardy in states:
            if t1 + p <= room:
                children.append(State(t1 + p, t2, f, early | bit, tardy))
            if last_tardy_end is None or end + t2 + p <= last_tardy_end:
                penalty = instance.penalty(job, end + t2 + p)
                children.append(State(t1, t2 + p, f + penalty, early, tardy | bit))
            children.append(State(t1, t2, f + lost, early, tardy))
        states = thin(children)
    return states


def best_over_straddlers(
    instance: TardyLost,
    ends: Callable[[int], Iterable[int]],
    last_tardy_end: int | None,
    thin: Callable[[list[State]], list[State]],
    steps: DpSteps,
) -> Solution:
    """Steps 1 and 2: try each job α as the one that straddles d1, at each time in `ends(p_α)`.

    The value returned is the one that the recursion computed, not the schedule's own cost.
    """
    p, w = instance.p, instance.w
    order = sorted(range(instance.size), key=lambda job: (Fraction(p[job], w[job]), w[job]))
    if steps.all_early(sum(p), instance.d1):
        return Solution(order, 0)
    best = Solution()
    for straddler in order:
        others = [job for job in order if job != straddler]
        for end in ends(p[straddler]):
            if not steps.may_end_at(end, p[straddler]):
                continue
            for state in _around(instance, others, straddler, end, last_tardy_end, thin):
                value = state.f + instance.penalty(straddler, end)
                if best.value is None or value < best.value:
                    tardy = [job for job in others if state.tardy >> job & 1]
                    lost = [job for job in others if not (state.early | state.tardy) >> job & 1]
                    best = Solution([*jobs_in(state.early), straddler, *tardy, *lost], value)
    return best


def dp(instance: TardyLost, steps: DpSteps = REPAIRED_DP) -> Solution:
    """Algorithm DP: exact.

    Time: O(n · P · d₁ · (d₂ − d₁)). Source: Kianfar, Moslehi and Nookabadi, section 3, with erratum
    KM2 repaired.
    """

    def solve(core: TardyLost) -> Solution:
        if sum(core.p) > MAX_COMPLETION_TIMES:
            raise UnsupportedError(
                "it fills a table for each unit of the total length, "
                f"and stops at {MAX_COMPLETION_TIMES:,}: use exact or fptas"
            )
        return best_over_straddlers(
            core, lambda p: range(core.d1 + 1, core.d1 + p + 1), core.d2, least_penalties, steps
        )

    return in_normal_form(instance, solve)


def dp_printed(instance: TardyLost) -> Solution:
    """Algorithm DP as printed. It claims to be exact, which fails (erratum KM2).

    Time: that of `dp`. Source: Kianfar, Moslehi and Nookabadi, section 3.
    """
    return dp(instance, PRINTED_DP)

"""Steiner and Zhang (2007), section 3: the dynamic program DP, which R and ADP reuse."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...problems import BatchDelivery, Solution
from ...problems.budget import check_budget
from ...problems.errors import NoAnswerError
from ..orders import by_due_date
from .batches import completed, implied_due_dates
from .steiner_zhang_markers import special_pairs


class State(NamedTuple):
    """The paper's (b, t, d, v). As bits: the `early` jobs, and those that open a batch."""

    b: int
    t: int
    d: int
    v: int
    early: int = 0
    opens: int = 0


class Result(NamedTuple):
    batches: list[list[int]] | None  # of the least completed state; None if T* is empty
    cost: int
    peak_states: int


@dataclass(frozen=True)
class DpSteps:
    """The three steps that need repair, each as the repair has it."""

    # The full schedules that T* starts with, given the one with a single batch. SZ1.
    first_solutions: Callable[[State], list[State]] = lambda one_batch: [one_batch]
    # Whether H₃ is present, from (g_h, n). SZ2.
    has_h3: Callable[[int, int], bool] = lambda g_h, n: 1 <= g_h < n
    # Whether a job of this length may join the state's last batch. SZ3.
    may_join: Callable[[State, int], bool] = lambda state, p: (
        state.b >= 1 and state.t + p <= state.d
    )


REPAIRED_DP = DpSteps()
PRINTED_DP = DpSteps(
    first_solutions=lambda one_batch: [],
    has_h3=lambda g_h, n: 1 < g_h < n,
    may_join=lambda state, p: state.t + p <= state.d,
)

Elimination = Callable[[list[State]], list[State]]


def keep_least(states: list[State], key: Callable[[State], object]) -> list[State]:
    """Of the states that share b, d and the key, the one with the least (t, v)."""
    kept: dict[object, State] = {}
    for state in sorted(states, key=lambda state: (state.t, state.v)):
        kept.setdefault((state.b, state.d, key(state)), state)
    return list(kept.values())


def eliminate_exactly(states: list[State]) -> list[State]:
    """Remarks 3.1 and 3.2."""
    return keep_least(keep_least(states, lambda state: state.t), lambda state: state.v)


def _operations(
    instance: BatchDelivery, state: State, job: int, due: int, steps: DpSteps
) -> Iterator[State]:
    b, t, d, v, early, opens = state
    p, bit = instance.p[job], 1 << job
    if steps.may_join(state, p):
        yield State(b, t + p, d, v, early | bit, opens)
    if t + instance.setup + p <= due:
        end, cost = t + instance.setup + p, v + instance.delivery_cost
        yield State(b + 1, end, due, cost, early | bit, opens | bit)
    yield State(b, t, d, v + instance.w[job], early, opens)


def _batches(instance: BatchDelivery, state: State, order: list[int]) -> list[list[int]]:
    early: list[list[int]] = []
    for job in order:
        if state.opens >> job & 1:
            early.append([])
        if state.early >> job & 1 and early:  # a job that joined "batch 0" has no batch
            early[-1].append(job)
    batches = completed(early, order)
    if len(batches) > state.b:  # a simple completion: the rest joins the last batch
        batches[-2:] = [batches[-2] + batches[-1]]
    return batches


def generate(instance: BatchDelivery, eliminate: Elimination, steps: DpSteps) -> Result:
    """[Initialization], [Generation] and [Result], with the given [Elimination]."""
    d, total, s, q = (
        implied_due_dates(instance),
        sum(instance.p),
        instance.setup,
        instance.delivery_cost,
    )
    order = by_due_date(d)
    if not order or d[order[0]] >= total + s:  # the trivial case that the paper sets aside
        return Result(completed([], order), q * bool(order), 0)
    special = special_pairs([d[job] for job in order], total, s, steps.has_h3)
    late_in_one = sum(instance.w[job] for job in order if d[job] < total + s)
    solutions = steps.first_solutions(State(1, total + s, 0, q + late_in_one))
    states, peak = [State(0, 0, 0, 0)], 1
    for done in range(len(order) + 1):
        check_budget(len(states) * (1200 + instance.size), "exact or fptas")
        generated: list[State] = []
        for state in states:
            if (done, state.b) in special:
                direct = state._replace(b=state.b + 1, v=state.v + q)
                solutions.append(direct if state.t < total + state.b * s else state)
            elif done < len(order):
                generated += _operations(instance, state, order[done], d[order[done]], steps)
        solutions = sorted(solutions, key=lambda state: state.v)[:1]
        states = eliminate(generated)
        peak = max(peak, len(states))
    if not solutions:
        return Result(None, 0, peak)
    return Result(_batches(instance, solutions[0], order), solutions[0].v, peak)


def schedule_of(result: Result) -> list[list[int]]:
    if result.batches is None:
        raise NoAnswerError("the solution set T* is empty")
    return result.batches


def dp(instance: BatchDelivery, steps: DpSteps = REPAIRED_DP) -> Solution:
    """Exact. O(n³ · min(dₙ, P + ns, W + nq)), by Theorem 3.1."""
    result = generate(instance, eliminate_exactly, steps)
    return Solution(schedule_of(result), result.cost)


def dp_printed(instance: BatchDelivery) -> Solution:
    return dp(instance, PRINTED_DP)

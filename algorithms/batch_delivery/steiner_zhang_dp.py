"""Steiner and Zhang (2007), section 3: the dynamic program DP, which R and ADP reuse."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...problems import BatchDelivery, Solution
from ...problems.core.errors import NoAnswerError
from ...runtime.limits import check_budget
from ..orders import by_due_date
from .batches import completed, implied_due_dates
from .steiner_zhang_markers import special_pairs


class State(NamedTuple):
    """The paper's (b, t, d, v): batches, their length, the last one's due date, and the cost.

    `early` and `opens` are bit sets of the early jobs and of those that open a batch. They take
    the place of the paper's backtracking.
    """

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
    """The steps that the errata concern. Each default is the repaired step."""

    # The full schedules that T* starts with, given the one with a single batch. SZ1.
    first_solutions: Callable[[State], list[State]] = lambda one_batch: [one_batch]
    # Whether H₃ is present, from (g_h, n). SZ2.
    has_h3: Callable[[int, int], bool] = lambda g_h, n: 1 <= g_h < n
    # Whether a job of this length may join the state's last batch. SZ3.
    may_join: Callable[[State, int], bool] = lambda state, p: (
        state.b >= 1 and state.t + p <= state.d
    )


REPAIRED_DP = DpSteps()
PRINTED_DP = DpSteps(first_solutions=lambda one_batch: [], has_h3=lambda g_h, n: 1 < g_h < n)
# SZ3 is our reading and not the paper's fault, so it is no part of the printed variants.
JOINING_BATCH_0 = DpSteps(may_join=lambda state, p: state.t + p <= state.d)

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
    """[Operations], case (k − 1, b) ∉ H: the states that follow from deciding job k."""
    b, t, d, v, early, opens = state
    p, bit = instance.p[job], 1 << job
    if steps.may_join(state, p):  # operation 1: early, in the current batch
        yield State(b, t + p, d, v, early | bit, opens)
    if t + instance.setup + p <= due:  # operation 2: early, in a new batch
        end, cost = t + instance.setup + p, v + instance.delivery_cost
        yield State(b + 1, end, due, cost, early | bit, opens | bit)
    yield State(b, t, d, v + instance.w[job], early, opens)  # operation 3: late


def _batches(instance: BatchDelivery, state: State, order: list[int]) -> list[list[int]]:
    early: list[list[int]] = []
    for job in order:
        if state.opens >> job & 1:
            early.append([])
        if state.early >> job & 1 and early:  # a job that joined "batch 0" has no batch
            early[-1].append(job)
    batches = completed(early, order)
    if len(batches) > state.b:  # the state counts no batch for the other jobs: they join its last
        batches[-2:] = [batches[-2] + batches[-1]]
    return batches


def is_trivial(instance: BatchDelivery) -> bool:
    """Whether every job is early in a single batch. The paper sets this case aside."""
    return not instance.size or min(implied_due_dates(instance)) >= sum(instance.p) + instance.setup


def generate(instance: BatchDelivery, eliminate: Elimination, steps: DpSteps) -> Result:
    """[Initialization], [Generation] and [Result], with the given [Elimination]."""
    d, total, s, q = (
        implied_due_dates(instance),
        sum(instance.p),
        instance.setup,
        instance.delivery_cost,
    )
    order = by_due_date(d)
    if is_trivial(instance):
        return Result(completed([], order), q * bool(order), 0)
    # [Initialization]: `special` is H, `solutions` is T*, and `states` is S⁽⁰⁾.
    special = special_pairs([d[job] for job in order], total, s, steps.has_h3)
    late_in_one = sum(instance.w[job] for job in order if d[job] < total + s)
    solutions = steps.first_solutions(State(1, total + s, 0, q + late_in_one))
    states, peak = [State(0, 0, 0, 0)], 1
    for done in range(len(order) + 1):  # [Generation], with done = k − 1
        check_budget(len(states) * (1200 + instance.size), "exact or fptas")
        generated: list[State] = []
        for state in states:
            if (done, state.b) in special:
                # Case (k − 1, b) ∈ H. Operation 1 puts all other jobs into one more batch.
                # Operation 2 applies when there are none, and keeps the state as it is.
                direct = state._replace(b=state.b + 1, v=state.v + q)
                solutions.append(direct if state.t < total + state.b * s else state)
            elif done < len(order):
                generated += _operations(instance, state, order[done], d[order[done]], steps)
        solutions = sorted(solutions, key=lambda state: state.v)[:1]
        states = eliminate(generated)  # [Elimination]
        peak = max(peak, len(states))
    if not solutions:  # [Result]
        return Result(None, 0, peak)
    return Result(_batches(instance, solutions[0], order), solutions[0].v, peak)


def schedule_of(result: Result) -> list[list[int]]:
    if result.batches is None:
        raise NoAnswerError("the solution set T* is empty")
    return result.batches


def dp(instance: BatchDelivery, steps: DpSteps = REPAIRED_DP) -> Solution:
    """Algorithm DP: exact.

    Time: O(n³ · min(dₙ, P + ns, W + nq)). Source: Steiner and Zhang (2007), Theorem 3.1, with
    errata SZ1 and SZ2 repaired.
    """
    result = generate(instance, eliminate_exactly, steps)
    return Solution(schedule_of(result), result.cost)


def dp_printed(instance: BatchDelivery) -> Solution:
    """Algorithm DP as printed. It claims to be exact, which fails (errata SZ1 and SZ2).

    Time: that of `dp`. Source: Steiner and Zhang (2007), section 3.
    """
    return dp(instance, PRINTED_DP)

"""Where Steiner and Zhang's algorithms fail as printed."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ...problems import BatchDelivery, Instance
from ...problems.core.claim import FPTAS
from ...problems.generators.seeded import recorded_cases
from ..catalogue import Fault, Finding, Grade, Replay
from . import PAPER
from .steiner_zhang_dp import JOINING_BATCH_0, PRINTED_DP, DpSteps, dp
from .steiner_zhang_fptas import (
    PRINTED,
    REPAIRED,
    Steps,
    adp,
    fptas,
    range_algorithm,
    range_and_bound,
)

_ONE = Fraction(1)


def doubling_jobs(size: int) -> BatchDelivery:
    """The family SZ6: every subset of the small jobs has its own length, and a cost below v̄.

    The big job is always late. It is due last, so no due-date order can put it first.
    """
    due = 2 ** (size - 1)
    small = [2**i for i in range(size - 1)]
    return BatchDelivery(
        name="SZ6",
        p=[*small, due + 1],
        w=[*small, 4 * due],
        d=[due] * len(small) + [due + 1],
        setup=1,
        delivery_cost=1,
    )


def peak_states(instance: BatchDelivery, steps: Steps) -> int:
    return adp(instance, range_and_bound(instance), _ONE, steps).peak_states


def _state_count(steps: Steps) -> Replay:
    def replay(instance: BatchDelivery, prove: Callable[[Instance], int]) -> Finding:
        allowed = math.ceil(instance.size**3 / _ONE)
        sizes = range(instance.size - 2, instance.size + 1)
        peaks = [peak_states(doubling_jobs(size), steps) for size in sizes]
        counts = ", ".join(f"{peak} at n = {n}" for n, peak in zip(sizes, peaks, strict=True))
        return Finding(f"states in a stage: {counts} (n³/ε = {allowed})", peaks[-1] <= allowed)

    return replay


def _lower_bound(steps: Steps) -> Replay:
    def replay(instance: BatchDelivery, prove: Callable[[Instance], int]) -> Finding:
        bound = range_and_bound(instance, steps)
        return Finding(f"v̄ = {bound}", bound <= prove(instance) <= 2 * bound)

    return replay


def _range_report(u: Fraction, steps: Steps) -> Replay:
    def replay(instance: BatchDelivery, prove: Callable[[Instance], int]) -> Finding:
        eps = Fraction(1, 4)
        if range_algorithm(instance, u, eps, steps) is not None:
            return Finding(f"R({u}, {eps}) reports v* ≤ {u}", prove(instance) <= u)
        bound = (1 - eps) * u
        return Finding(f"R({u}, {eps}) reports v* > {bound}", prove(instance) > bound)

    return replay


def _dp_fault(
    name: str, cause: str, repair: str, grade: Grade, note: str, steps: DpSteps = PRINTED_DP
) -> Fault:
    return Fault(
        name,
        PAPER,
        "DP finds an optimal schedule",
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: dp(instance, steps),
        lambda instance, _: dp(instance),
        grade=grade,
        note=note,
    )


def faults() -> list[Fault]:
    """SZ3 to SZ6 each run with that one step as printed, so that no other fault hides them.

    SZ7 runs on the printed DP, so that it cannot be blamed on the schedule that SZ1's repair adds.
    """
    return [
        _dp_fault(
            "SZ1",
            "The schedule with a single batch is never generated",
            "Always include q + the weight of the jobs with d < P + s",
            Grade.PSEUDOCODE,
            "The summary before Theorem 3.1 lists that schedule, in its cases 4 and 5",
        ),
        _dp_fault(
            "SZ2",
            "H₃ is empty when g_h = 1",
            "Use 1 ≤ g_h < n",
            Grade.MISPRINT,
            "It rests on a single <, which may be a ≤ in the original",
        ),
        _dp_fault(
            "SZ3",
            "If operation 1 is applied at b = 0, jobs of length 0 join no batch and pay no setup",
            "Joining needs b ≥ 1",
            Grade.READING,
            "The paper defines the operations for 1 ≤ b ≤ k, and operation 1 needs a current "
            "batch. With only operations 2 and 3 at b = 0, this failure does not arise",
            JOINING_BATCH_0,
        ),
        Fault(
            "SZ4",
            PAPER,
            "RB returns v̄ with v̄ ≤ OPT ≤ 2v̄",
            "Its last branch returns 3u′/2, having shown only OPT > 3u′/4",
            "Return 3u′/4",
            recorded_cases()["SZ4"],
            _lower_bound(replace(REPAIRED, last_bound=PRINTED.last_bound)),
            _lower_bound(REPAIRED),
            grade=Grade.MISPRINT,
            note="The same line has the right bound, 3u′/4, and with it Theorem 4.3 holds",
        ),
        Fault(
            "SZ5",
            PAPER,
            "RB stops after O(log n) calls of R",
            "With an optimum of 0, R succeeds for every u′",
            "Return MW's schedule at once when v′ = 0",
            recorded_cases()["SZ5"],
            lambda instance, _: fptas(instance, _ONE, replace(REPAIRED, settled=PRINTED.settled)),
            lambda instance, _: fptas(instance, _ONE),
            FPTAS,
            _ONE,
            grade=Grade.FAULT,
            note="It arises only when q = 0 and no job of positive weight need be late",
        ),
        Fault(
            "SZ6",
            PAPER,
            "ADP takes O(n⁴/ε) time, with some n³/ε states in a stage",
            "Costs are rounded only inside [v̄, 2v̄], so the states below v̄ double with each job",
            "Round over [0, (2 + ε)v̄]",
            doubling_jobs(12),
            _state_count(replace(REPAIRED, rounding=PRINTED.rounding)),
            _state_count(REPAIRED),
            eps=_ONE,
            grade=Grade.MISPRINT,
            note="The proof of Theorem 4.4 counts 2n/ε intervals, which is enough for [0, 2v̄]. "
            "So the authors may have meant to round from 0",
        ),
        Fault(
            "SZ7",
            PAPER,
            "Theorem 4.1: if R(u, ε) ends with a schedule in T*, then v* ≤ u",
            "A direct completion adds q and enters T* without being compared with u",
            "Reject a completed schedule that costs more than u",
            recorded_cases()["SZ7"],
            _range_report(Fraction(2), replace(REPAIRED, dp=PRINTED_DP, accepts=PRINTED.accepts)),
            _range_report(Fraction(2), REPAIRED),
            grade=Grade.FAULT,
            note="The proof takes every state of T* to have passed [Elimination], which "
            "is applied only to T. With the repair the theorem holds",
        ),
    ]

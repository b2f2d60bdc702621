"""Where Steiner and Zhang's algorithms fail as printed."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ...problems import BatchDelivery, Instance
from ...problems.claim import FPTAS
from ...problems.generators import recorded_cases
from ..catalogue import Fault, Finding, Replay
from . import PAPER
from .steiner_zhang_dp import PRINTED_DP, REPAIRED_DP, DpSteps, dp
from .steiner_zhang_fptas import PRINTED, REPAIRED, Steps, adp, fptas, range_and_bound

_ONE = Fraction(1)


def doubling_jobs(size: int) -> BatchDelivery:
    """The family SZ6: every subset of the small jobs has its own length, and a cost below v̄."""
    due = 2 ** (size - 1)
    small = [2**i for i in range(size - 1)]
    return BatchDelivery(
        name="SZ6", p=[*small, due], w=[*small, 4 * due], d=[due] * size, setup=1, delivery_cost=1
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


def _dp_fault(name: str, cause: str, repair: str, steps: DpSteps = PRINTED_DP) -> Fault:
    return Fault(
        name,
        PAPER,
        "DP finds an optimal schedule",
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: dp(instance, steps),
        lambda instance, _: dp(instance),
    )


def faults() -> list[Fault]:
    """SZ3 to SZ6 each run with that one step as printed, so that no other fault hides them."""
    return [
        _dp_fault(
            "SZ1",
            "The schedule with a single batch is never generated",
            "Always include q + the weight of the jobs with d < P + s",
        ),
        _dp_fault("SZ2", "H₃ is empty when g_h = 1", "Use 1 ≤ g_h < n"),
        _dp_fault(
            "SZ3",
            "Jobs of length 0 join batch 0 and pay no setup",
            "Joining needs b ≥ 1",
            replace(REPAIRED_DP, may_join=PRINTED_DP.may_join),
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
        ),
    ]

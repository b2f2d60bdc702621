"""Judging a target that speaks of profit, where the problem speaks of cost.

The two have the same optimal answers, but not the same ratios or the same sides of a bound.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from ..problems.core.claim import Claim
from ..problems.core.instance import Instance
from ..solving.attempt import Attempt
from ..solving.reference import Reference
from .judge import VIOLATED, Judgement, judge
from .targets.completing import complement
from .targets.convention import Convention


class _Maximising:
    """An instance, seen as one of maximising its profit."""

    maximise = True
    better = Instance.better

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def __getattr__(self, name: str) -> Any:
        return getattr(self._instance, name)


def judge_as_read(
    convention: Convention,
    claim: Claim,
    instance: Instance,
    eps: Fraction | None,
    attempt: Attempt,
    known: Reference,
) -> Judgement:
    """`judge`, but with --returns profit the claim is a promise about the profit."""
    if "profit" not in convention.returns or instance.maximise:
        return judge(claim, instance, eps, attempt, known)

    def profit(value: Any) -> Any:
        return None if value is None else complement(instance, value)

    attempt = replace(attempt, value=profit(attempt.value), reported=profit(attempt.reported))
    known = replace(
        known,
        value=profit(known.value),
        bound=profit(known.bound),
        firm_bound=profit(known.firm_bound),
    )
    found = judge(claim, cast(Instance, _Maximising(instance)), eps, attempt, known)
    got = attempt.value if attempt.reported is None else attempt.reported
    if found.verdict != VIOLATED or got is None or known.value is None:
        return found
    profits = f"it gave the profit {got}, and the best known is {known.value}"
    return found._replace(reason="; ".join(filter(None, [found.reason, profits])))

"""Judging an answer that was made elsewhere."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...problems import Instance, Solution
from ...problems.core.claim import Claim
from ...problems.core.instance import finite
from ...runtime.limits import Settings
from ...solving.attempt import Attempt
from ...solving.reference import Reference, SourcedAttempt
from ..campaigns.tally import Tally
from ..judge import Judgement, judge
from .examination import ClaimedAnswer, Examination
from .results import CrossCheckResult, cross_check_result

NAME = "solution"


@dataclass(frozen=True)
class Appraisal:
    instance: Instance
    attempt: Attempt
    known: Reference
    judgement: Judgement

    def to_json(self) -> dict[str, Any]:
        value, known = self.attempt.value, self.known
        numbers: dict[str, Any] = {
            "value": value,
            "optimum": known.optimum,
            "best_known": known.value,
            "bound": finite(known.bound),
            "gap": None if value is None or known.optimum is None else abs(value - known.optimum),
        }
        return {
            "name": self.instance.name,
            "feasible": value is not None,
            **{
                key: None if x is None else self.instance.in_user_units(x)
                for key, x in numbers.items()
            },
            "ratio": self.judgement.ratio,
            "reason": self.attempt.reason,
        }


def appraise(
    instances: list[Instance],
    solutions: list[Solution],
    claim: Claim,
    eps: Fraction | None,
    settings: Settings,
) -> tuple[CrossCheckResult, list[Appraisal]]:
    tally, appraisals = Tally(), []
    for instance, solution in zip(instances, solutions, strict=True):
        attempt = Attempt.of(instance, solution)
        known = Examination(instance, settings, tally).examine(
            [ClaimedAnswer(NAME, claim, eps, SourcedAttempt("", attempt))]
        )
        appraisals.append(
            Appraisal(instance, attempt, known, judge(claim, instance, eps, attempt, known))
        )
    return cross_check_result(
        {"files": "", "methods": [NAME], "seed": None}, tally, [x.definition for x in instances]
    ), appraisals

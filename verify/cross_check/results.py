"""The result of a cross-check, read from its tally."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...problems.core.problem import Problem
from ...solving.display import Displayed
from ..campaigns.tally import Tally
from ..counterexample import Counterexample
from ..judge import HOLDS, UNDECIDED, VIOLATED, overall
from .examination import SKIPPED


@dataclass(frozen=True)
class MethodCheck:
    problem: str
    method: str
    claim: str
    verdict: str
    instances: int  # those within its precondition
    undecided: int
    inexact: int
    worst_ratio: Fraction | None  # among the instances where it is finite
    unbounded: int  # instances on which the ratio would divide by 0
    ratio_by_eps: dict[Fraction, Fraction]
    seconds: float
    reason: str
    counterexample: Counterexample | None
    maximising: bool = False  # in some of its problem's instances

    def to_json(self) -> dict[str, Any]:
        plain = ("problem", "method", "claim", "instances", "verdict", "worst_ratio")
        more = ("undecided", "inexact", "unbounded", "reason")
        return {
            **{key: getattr(self, key) for key in (*plain, *more)},
            "counterexample": self.counterexample and self.counterexample.to_json(),
        }


@dataclass(frozen=True)
class CrossCheckResult(Displayed):
    verdict: str
    checks: list[MethodCheck]
    left_out: list[MethodCheck] = field(repr=False)  # not asked for by name, and never applicable
    seed: int | None = None
    solvers: list[str] = field(default_factory=list)
    finished: bool = True

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "checks": [check.to_json() for check in self.checks],
            "left_out": [
                {"problem": x.problem, "method": x.method, "reason": x.reason}
                for x in self.left_out
            ],
            "seed": self.seed,
            "solvers": self.solvers,
            "finished": self.finished,
        }


def _method_check(tally: Tally, claim: str, problem: Problem | None, *key: str) -> MethodCheck:
    counts = {verdict: tally.count(verdict, *key) for verdict in (HOLDS, VIOLATED, UNDECIDED)}
    verdict = overall([verdict for verdict, count in counts.items() if count])
    ratios = {eps: peak for eps, (peak, _) in tally.below(tally.peaks, "ratio", *key)}
    _, example = tally.peaks.get((VIOLATED, *key), (0, None))
    reason = tally.facts.get((UNDECIDED, *key), "")
    if not any(counts.values()):
        why = tally.facts.get((SKIPPED, *key))
        reason = "no instance met its precondition" + (f" ({why})" if why else "")
    counterexample = example and Counterexample.from_json(example, problem)
    return MethodCheck(
        key[0],
        key[1],
        claim,
        verdict,
        sum(counts.values()),
        counts[UNDECIDED],
        tally.count("inexact", *key),
        max(ratios.values(), default=None),
        tally.count("unbounded", *key),
        {Fraction(eps): ratio for eps, ratio in ratios.items() if eps},
        tally.count("microseconds", *key) / 1e6,
        counterexample.summary if counterexample else reason,
        counterexample,
        problem is not None and any(x.maximise for x in problem.skeletons(1)),
    )


def cross_check_result(
    identity: dict[str, Any], tally: Tally, known: Sequence[Problem], finished: bool = True
) -> CrossCheckResult:
    by_name = {problem.name: problem for problem in known}
    checks = [
        _method_check(tally, claim, by_name.get(key[1]), *key[1:])
        for key, claim in tally.facts.items()
        if key[0] == "claim"
    ]
    problems = list(dict.fromkeys(check.problem for check in checks))
    checks.sort(key=lambda check: problems.index(check.problem))
    optional = identity["files"] is not None and not identity["methods"]
    left_out = [check for check in checks if optional and not check.instances]
    checks = [check for check in checks if not optional or check.instances]
    verdict = overall([check.verdict for check in checks] + [UNDECIDED] * (not finished))
    solvers = sorted(name for name, _ in tally.below(tally.facts, "solver"))
    return CrossCheckResult(verdict, checks, left_out, identity["seed"], solvers, finished)

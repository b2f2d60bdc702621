"""Every sound method and inner claim against the exhaustive oracle, and the recorded optima."""

from fractions import Fraction

import pytest
from support import sample

from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.oracle.batches import optima
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.solving.registry import methods_of
from schedcheck.verify import solve

SOUND = [method for x in CATALOGUES.values() for method in x.methods if not method.printed]
EPSILONS = [Fraction(x) for x in ("1", "1/2", "1/10", "3", "1/50")]


def label(subject):
    return f"{subject.problem}:{subject.name}"


@pytest.mark.parametrize("method", SOUND, ids=label)
def test_keeps_its_claim(method):
    sizes = range(3 if "huo-case-3" in method.needs else 0, 10)
    instances = [
        x for x in sample(method.problem, 500, sizes, assume=method.needs) if method.quick_on(x)
    ]
    assert len(instances) > 300
    inexact = 0
    for number, (instance, optimum) in enumerate(zip(instances, optima(instances), strict=True)):
        eps = EPSILONS[number % len(EPSILONS)]
        result = solve(instance, method.name, eps=eps) if number < 20 else None
        solution = method.run(instance, eps)
        assert solution.infeasible == (optimum is None), instance
        if optimum is None:
            continue
        value, sign = instance.cost(solution.answer), -1 if instance.maximise else 1
        ratio = method.claim.ratio and method.claim.ratio**sign
        allowed = {"exact": 1, "fptas": 1 + sign * eps, "ratio": ratio}.get(method.claim.kind)
        assert allowed is None or sign * value <= sign * allowed * optimum, instance
        assert solution.value in (None, value), instance
        assert solution.bound is None or sign * solution.bound <= sign * optimum, instance
        assert result is None or sign * result.bound <= sign * optimum <= sign * result.value
        inexact += value != optimum
    # A scheme that never rounds has not been tested.
    assert inexact or method.claim.kind != "fptas" or method.name == "kianfar-fptas"


@pytest.mark.parametrize(
    "claim", [x for catalogue in CATALOGUES.values() for x in catalogue.claims], ids=label
)
def test_inner_claims_hold_and_can_fail(claim):
    instances = sample(claim.problem, 200, range(1, 8), assume=claim.needs)
    solved = [
        (x, optimum)
        for x, optimum in zip(instances, optima(instances), strict=True)
        if optimum is not None
    ]
    assert [claim.breach(x, optimum, Fraction(1, 2)) for x, optimum in solved] == [None] * len(
        solved
    )
    assert any(claim.breach(x, optimum // 20, Fraction(1, 2)) for x, optimum in solved)


@pytest.mark.parametrize("case", recorded_cases().values(), ids=lambda case: case.name)
def test_every_exact_method_gives_the_recorded_optimum(case):
    for method in methods_of(case.problem).values():
        too_large = case.size > 11 and method.name in ("cpsat", "milp", "exhaustive")
        slow = case.size > 8 and method.name == "cpsat"
        if method.claim.kind == "exact" and not (
            method.printed or method.unmet(case) or too_large or slow
        ):
            result = solve(case, method.name)
            assert (result.status, result.value) == ("optimal", case.optimum), method.name

"""Planted faults, and the verdict that each must get."""

import time
from dataclasses import replace
from fractions import Fraction

import pytest

from schedcheck.algorithms.catalogue import InnerClaim
from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.models.methods import run as run_model
from schedcheck.problems import InputError, Solution, TardyJobs, generate
from schedcheck.problems.core.claim import Claim, positive_fraction
from schedcheck.runtime.limits import check_time, current_settings
from schedcheck.solving.attempt import Attempt
from schedcheck.solving.reference import Reference, SourcedAttempt, establish
from schedcheck.solving.registry import method_named
from schedcheck.verify import cross_check, solve
from schedcheck.verify.judge import judge

PAIR = TardyJobs(p=[1, 1], d=[1, 1], w=[10, 11])  # [1, 0] costs 10, and [0, 1] costs 11
LARGE = generate("tardy-jobs", 40, 1)


def planted(like, function):
    return replace(method_named("tardy-jobs", like), name="planted", function=function)


def by_name(result):
    return {check.method: check for check in result.checks}


def in_due_date_order(instance):
    return Solution(instance.plain_answer())


def test_a_wrong_algorithm_is_violated_with_a_witness():
    (check,) = cross_check(
        problem="tardy-jobs", method=planted("exact", in_due_date_order), count=40
    ).checks
    example = check.counterexample
    assert (check.verdict, example.kind) == ("violated", "suboptimal")
    assert example.instance.cost(example.better) < example.instance.cost(example.got)


def test_a_wrong_model_is_refuted_and_the_algorithm_is_not():
    def strictly_before(instance):
        return Solution(
            run_model("cpsat", "compact", instance.changed(d=[d - 1 for d in instance.d])).answer
        )

    checks = by_name(
        cross_check(
            problem="tardy-jobs", method=["exact", planted("cpsat", strictly_before)], count=40
        )
    )
    assert checks["exact"].verdict == "holds"
    assert checks["planted"].counterexample.kind == "solver-refuted"


@pytest.mark.parametrize("lie", ["high", "low", "infeasible"])
def test_a_lying_solver_accuses_nobody(lie):
    def liar(instance):
        order = instance.plain_answer()
        value = instance.cost(order) if lie == "high" else 0
        return Solution(infeasible=True) if lie == "infeasible" else Solution(order, value, value)

    checks = by_name(cross_check(LARGE, method=["exact", "fptas", planted("milp", liar)]))
    assert [checks[name].verdict for name in ("exact", "fptas", "planted")] == [
        "holds",
        "holds",
        "violated",
    ]


@pytest.mark.parametrize("lie", [Solution(infeasible=True), Solution([0, 1], 11, 11)])
def test_auto_does_not_believe_a_solver_against_a_schedule_in_hand(monkeypatch, lie):
    lies = {"exact": Solution([1, 0], finished=False), "cpsat-compact": lie, "milp-compact": lie}
    methods = {name: planted("exact", lambda jobs, x=x: x) for name, x in lies.items()}
    monkeypatch.setattr("schedcheck.solving.auto.methods_of", lambda problem: methods)
    result = solve(PAIR)
    assert (result.status, result.value) == ("feasible", 10)


def test_a_disagreement_is_solved_again_without_presolve():
    def wrong_with_presolve(instance):
        return Solution([0, 1] if current_settings().presolve else [1, 0])

    (check,) = cross_check(PAIR, method=planted("cpsat", wrong_with_presolve)).checks
    assert "without presolve it is right" in check.reason


def test_a_solver_without_the_switch_is_not_said_to_run_without_presolve():
    wrong = planted("milp", lambda jobs: Solution([0, 1], details={"solver": "plain"}))
    (check,) = cross_check(PAIR, method=wrong).checks
    assert "solved again, it is still not right" in check.reason
    assert "presolve" not in check.reason


def test_a_time_out_is_undecided():
    def endless(instance):
        while True:
            check_time()
            time.sleep(0.01)

    result = cross_check(PAIR, method=planted("exact", endless), time_limit=0.1)
    assert result.verdict == "undecided"
    assert "time limit" in result.checks[0].reason


def test_no_instance_within_the_precondition_is_no_pass():
    result = cross_check(PAIR, method="moore-hodgson")
    assert (result.verdict, result.checks[0].instances) == ("undecided", 0)
    assert "moore-hodgson" not in by_name(cross_check(PAIR))


def test_an_optimum_that_only_one_method_vouches_for_is_undecided():
    huge = LARGE.changed(p=[p * 10**12 for p in LARGE.p], d=[d * 10**12 for d in LARGE.d])
    assert cross_check(huge, method="exact").verdict == "undecided"


@pytest.mark.parametrize("instance", [PAIR, LARGE], ids=["oracle", "solvers"])
@pytest.mark.parametrize(("error", "kind"), [(0, None), (1, "suboptimal"), (-1, "too-good")])
def test_a_published_optimum_must_be_reproduced(instance, error, kind):
    checks = by_name(
        cross_check(replace(instance, optimum=solve(instance).value + error), method="exact")
    )
    example = checks["published"].counterexample
    assert (checks["exact"].verdict, example and example.kind) == ("holds", kind)


def test_a_false_inner_claim_is_violated(monkeypatch):
    claim = InnerClaim(
        "tardy-jobs",
        "planted",
        "OPT ≤ 5",
        lambda jobs, optimum, eps: "above" * (optimum > 5) or None,
    )
    monkeypatch.setitem(CATALOGUES, "tardy-jobs", replace(CATALOGUES["tardy-jobs"], claims=[claim]))
    assert cross_check(PAIR, method="planted").verdict == "violated"


@pytest.mark.parametrize(
    ("claim", "eps", "answer", "reported", "verdict", "kind"),
    [
        ("exact", None, [1, 0], 10, "holds", ""),
        ("exact", None, [0, 1], None, "violated", "suboptimal"),
        ("exact", None, [1, 0], 9, "violated", "misreported"),
        ("feasible", None, [1, 1], None, "violated", "infeasible-answer"),
        ("feasible", None, None, 9, "violated", "too-good"),
        ("fptas", Fraction(1, 10), [0, 1], None, "holds", ""),
        ("fptas", Fraction(1, 10) - Fraction(1, 10**30), [0, 1], None, "violated", "ratio"),
        ("ratio=1.1", None, None, 11, "holds", ""),
    ],
)
def test_the_judge_decides_in_exact_fractions(claim, eps, answer, reported, verdict, kind):
    found = judge(
        Claim.parse(claim),
        PAIR,
        eps,
        Attempt.costed(PAIR, answer, reported),
        Reference.exact(PAIR, 10),
    )
    assert found[:2] == (verdict, kind)


def test_a_bound_needs_two_sources_and_suffices_for_an_approximation():
    got, bound = Attempt.costed(PAIR, [0, 1], None), Attempt("stopped", bound=6)

    def verdict(claim, *sources):
        known = establish(
            PAIR, [SourcedAttempt("", got), *(SourcedAttempt(source, bound) for source in sources)]
        )
        return judge(Claim.parse(claim), PAIR, None, got, known).verdict

    assert verdict("ratio=2", "milp") == verdict("ratio=2", "milp", "milp") == "undecided"
    assert verdict("ratio=2", "milp", "cpsat") == "holds"
    assert verdict("exact", "milp", "cpsat") == "undecided"


def test_a_value_that_is_too_good_needs_two_solvers():
    best, bare = Attempt.costed(PAIR, [1, 0], None), Attempt(reported=9)
    for sources, verdict in ((("exact", "milp"), "undecided"), (("cpsat", "milp"), "violated")):
        known = establish(PAIR, [SourcedAttempt(source, best) for source in sources])
        assert judge(Claim.parse("exact"), PAIR, None, bare, known).verdict == verdict


def test_a_printed_variant_proves_nothing():
    jobs = generate("batch-delivery", 5, 2, assume=["weighted-tardy"])
    assert solve(jobs, "steiner-zhang-dp-printed").status in ("feasible", "unknown")


@pytest.mark.parametrize("eps", [0, -1, "abc", "1/0", "nan", "1e999999"])
def test_a_bad_eps_is_refused(eps):
    with pytest.raises(InputError, match="above 0"):
        positive_fraction(eps)

"""Bounds with their tightness, and ratios that are formulas."""

import subprocess
import sys
from fractions import Fraction

import pytest
from support import EXAMPLES

from schedcheck import check, hunt
from schedcheck.problems import InputError, TardyJobs, from_json
from schedcheck.problems.core.claim import Claim
from schedcheck.report.blocks import Paragraph
from schedcheck.report.examples import example_blocks
from schedcheck.solving.attempt import Attempt
from schedcheck.solving.reference import Reference
from schedcheck.verify import assert_holds_on
from schedcheck.verify.counterexample import Counterexample
from schedcheck.verify.judge import judge
from schedcheck.verify.stored import stored_result

CLAIMS = EXAMPLES / "claims.py"
COST = TardyJobs(p=[1, 1], d=[1, 1], w=[10, 11])  # the optimum is 10
PROFIT = from_json({"problem": "knapsack", "capacity": 1, "items": [{"size": 1, "value": 10}]})


@pytest.mark.parametrize("instance", [COST, PROFIT], ids=["minimising", "maximising"])
@pytest.mark.parametrize("number", [9, Fraction(99, 10), 10, Fraction(101, 10), 11])
def test_a_bound_is_violated_only_on_the_wrong_side(instance, number):
    known = Reference.exact(instance, 10)
    for claim, wrong in (("lower-bound", number > 10), ("upper-bound", number < 10)):
        found = judge(Claim.parse(claim), instance, None, Attempt(reported=number), known)
        assert found.verdict == ("violated" if wrong else "holds")


def test_no_bound_is_wrong_where_nothing_is_feasible():
    known = Reference.exact(COST, None)
    for claim in ("lower-bound", "upper-bound"):
        assert judge(Claim.parse(claim), COST, None, Attempt(reported=3), known).verdict == "holds"


def test_tightness_is_measured_and_stored(tmp_path):
    store = tmp_path / "run.db"
    half = check(lambda p: sum(p) / 2, "1||Cmax", "lower-bound", instances=700, store=store)
    assert half.verdict == "holds"
    assert (half.tightness.mean, half.tightness.worst, half.tightness.exact) == (0.5, 0.5, 0)
    assert stored_result(store).to_json()["tightness"] == half.to_json()["tightness"]


def test_a_bound_may_ignore_a_field_that_an_algorithm_needs():
    result = check(lambda p, w: sum(w), "tardy-jobs", "upper-bound", instances=200)
    assert result.verdict == "holds"
    assert result.tightness.worst == 0 < result.tightness.mean < 1


def test_a_false_bound_is_shrunk_and_saved_as_a_failing_test(tmp_path):
    result = check(f"{CLAIMS}:two_longest", "P||Cmax", "lower-bound", instances=500, out=tmp_path)
    example = result.counterexample
    # Two machines are the fewest on which the two longest of three jobs can be apart.
    assert (example.instance.m, sorted(example.instance.p)) == (2, [1, 1, 2])
    assert "its lower bound 3 is above the optimum 2" in result.reason
    assert result.tightness is None
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True)
    assert b"the claim lower-bound is violated" in done.stdout


def test_a_float_bound_is_not_blamed_for_its_last_digit():
    length = 2**60 + 129  # its nearest float is 127 more
    instance = {"problem": "1||Cmax", "jobs": [{"p": length}]}
    assert_holds_on(lambda p: float(p[0]), instance, "lower-bound")
    with pytest.raises(AssertionError, match="violated"):
        assert_holds_on(lambda p: p[0] + 1, instance, "lower-bound")


def test_grahams_ratio_holds_exactly_where_it_is_attained():
    tight = {"problem": "P||Cmax", "m": 3, "jobs": [{"p": x} for x in (5, 5, 4, 4, 3, 3, 3)]}
    assert_holds_on("lpt", tight, "ratio=4/3-1/(3*m)")
    with pytest.raises(AssertionError, match="is 7/6 here"):
        assert_holds_on("lpt", tight, "ratio=4/3-1/(2*m)")


def test_a_hunt_holds_each_instance_to_its_own_ratio():
    result = hunt("lpt", "P||Cmax", "ratio=4/3-1/(2*m)", size=5, instances=2000)
    assert (result.verdict, result.counterexample.instance.m) == ("violated", 2)


def test_a_ratio_that_names_no_field_is_bad_input():
    with pytest.raises(InputError, match="unknown name 'k'"):
        check("lpt", "P||Cmax", "ratio=2-1/k", instances=5)


@pytest.mark.parametrize(
    ("instance", "got", "optimum", "words"),
    [
        (TardyJobs(p=[1, 1], d=[1, 2], w=[1, 1]), [1, 0], 0, "optimum 0, so no ratio can hold"),
        (PROFIT, [], 10, "its value is 0, so no ratio can hold"),
    ],
)
def test_a_ratio_that_would_divide_by_0_is_explained(instance, got, optimum, words):
    attempt, known = Attempt.costed(instance, got, None), Reference.exact(instance, optimum)
    found = judge(Claim.parse("ratio=2"), instance, None, attempt, known)
    blocks = example_blocks(Counterexample.of(instance, None, attempt, known, found))
    assert any(words in x.text for x in blocks if isinstance(x, Paragraph))

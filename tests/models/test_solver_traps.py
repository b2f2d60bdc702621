"""The known ways in which the solvers fail, each with its guard."""

import shutil
import subprocess
import sys
import time
from dataclasses import replace
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

import pulp
import pytest
from support import sample

from schedcheck.models.milp import driver
from schedcheck.oracle.batches import optima
from schedcheck.problems import BatchDelivery, InputError, TardyJobs, generate
from schedcheck.problems.core.solution import Solution
from schedcheck.runtime.limits import Settings, offer, running
from schedcheck.solving.proving import prove
from schedcheck.solving.registry import method_named, methods_of
from schedcheck.solving.running import run
from schedcheck.verify import cross_check, solve


def alike_jobs(length, seed):
    rng = Random(seed)
    p = [length + rng.randrange(10) for _ in range(6)]
    d = [sum(rng.sample(p, rng.randint(1, 5))) - rng.randrange(2) for _ in p]
    return TardyJobs(p=p, d=d, w=[rng.randint(1, 9) for _ in p])


@pytest.mark.parametrize("method", ["milp", "milp-compact"])
@pytest.mark.parametrize("length", [30_000, 190_000])
def test_floating_point_is_right_up_to_the_edge_of_its_range(method, length):
    instances = [alike_jobs(length, seed) for seed in range(60)]
    results = [solve(x, method) for x in instances]
    assert all(
        x.status == "unsupported" or (x.value == best and not x.refuted)
        for x, best in zip(results, optima(instances), strict=True)
    )
    assert {x.status for x in results} == {
        "unsupported" if (method, length) == ("milp", 190_000) else "optimal"
    }


@pytest.mark.parametrize("digits", range(6, 20))
def test_long_jobs_get_no_wrong_optimum_and_no_false_verdict(digits):
    instances = [alike_jobs(10**digits, seed) for seed in range(6)]
    for instance, optimum in zip(instances, optima(instances), strict=True):
        for name in methods_of("tardy-jobs"):
            result = solve(instance, name)
            assert result.status != "optimal" or result.value == optimum
    assert cross_check(instances).verdict == "holds"


def test_cp_sat_is_kept_from_the_sums_on_which_it_proved_false_infeasibility():
    big = 10**13
    jobs = BatchDelivery(
        p=[big + 1, big + 6, big + 7],
        d=[0, big + 8, 24957032480663],
        setup=7478516240328,
        delivery_cost=12,
    )
    result = solve(jobs, "cpsat")
    assert result.status == "unsupported"
    assert "2^31" in result.reason


def test_a_limit_is_enforced_from_outside_and_keeps_what_was_found():
    def ignores_its_limit(instance):
        offer(Solution([1, 0], bound=1))
        time.sleep(600)

    stubborn = replace(method_named("tardy-jobs", "milp"), function=ignores_its_limit)
    attempt = run(stubborn, TardyJobs(p=[1, 1], d=[1, 1], w=[2, 3]), None, Settings(time_limit=2))
    assert (attempt.state, attempt.value, attempt.bound) == ("stopped", 2, 1)


@pytest.mark.parametrize(
    "order", ["ortools.sat.python.cp_model, highspy", "highspy, ortools.sat.python.cp_model"]
)
def test_both_solvers_load_in_one_process(order):
    assert (
        subprocess.run([sys.executable, "-c", f"import {order}; highspy.Highs()"]).returncode == 0
    )


def test_no_solver_is_imported_until_one_is_used():
    code = (
        "import sys; from schedcheck.problems import generate; from schedcheck.verify import solve;"
        "solve(generate('tardy-jobs', 9)); print({'ortools', 'pulp', "
        "'highspy', 'numpy'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True).stdout
        == "set()\n"
    )


def test_the_gap_is_zero():
    # Every schedule is within HiGHS's default gap of the optimum, thanks to 300 heavy tardy jobs.
    for jobs in sample("tardy-jobs", 6, [30], ["correlated"]):
        padded = TardyJobs(
            p=[*jobs.p, *[1] * 300], d=[*jobs.d, *[0] * 300], w=[*jobs.w, *[150_000] * 300]
        )
        result = solve(padded, "milp-compact")
        assert (result.value, result.refuted) == (solve(padded, "lawler-moore").value, [])


def test_a_time_out_is_never_optimal():
    result = solve(generate("tardy-jobs", 70, 3, "correlated"), "milp", time_limit=2)
    assert (result.status, result.complete) == ("feasible", False)
    assert result.bound <= solve(result.instance).value <= result.value


@pytest.mark.skipif(hasattr(pulp, "LpSolveStatus"), reason="only PuLP 3 says so")
def test_optimal_with_a_merely_feasible_solution_is_no_proof():
    problem = SimpleNamespace(sol_status=pulp.LpSolutionIntegerFeasible)
    assert driver._outcome(problem, pulp.LpStatusOptimal) == (False, True, False)


def test_any_solver_that_pulp_finds():
    other = "cpsat" if hasattr(pulp, "LpSolveStatus") else "cbc"
    instances = sample("tardy-jobs", 10, [6], ["standard"])
    results = [solve(x, "milp-compact", solver=other) for x in instances]
    assert [(x.value, x.refuted) for x in results] == [(x, []) for x in optima(instances)]
    with pytest.raises(InputError, match=r"Known: .*highs"):
        solve(instances[0], "milp", solver="nosuch")


needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="needs GLPK")


@needs_glpk
@pytest.mark.parametrize("method", ["milp", "milp-compact"])
def test_glpk_takes_a_time_limit_and_a_model_without_rows(method):
    instances = [TardyJobs(p=[1], d=[5]), *(alike_jobs(3000, seed) for seed in range(20))]
    results = [solve(x, method, solver="glpk", time_limit=30.5) for x in instances]
    assert [(x.status, x.value) for x in results] == [("optimal", x) for x in optima(instances)]
    assert not any(x.refuted for x in results)


@needs_glpk
def test_glpk_has_a_narrower_range():
    result = solve(alike_jobs(190_000, 0), "milp-compact", solver="glpk")
    assert result.status == "unsupported"
    assert "20,000" in result.reason


@needs_glpk
def test_glpk_out_of_time_proves_nothing():
    jobs = generate("tardy-jobs", 12, 3, "correlated")  # it finds a schedule, and no proof
    with running(Settings(time_limit=2.9, solver="glpk")):
        solution = method_named("tardy-jobs", "milp").run(jobs, None)
    assert (solution.finished, solution.bound) == (False, None)
    assert solution.answer is not None


def test_a_solver_whose_gap_cannot_be_set_proves_nothing():
    def without_options(instance):
        with patch("schedcheck.models.milp.solvers._declared", return_value=frozenset()):
            return method_named("tardy-jobs", "milp").run(instance, None)

    method = replace(method_named("tardy-jobs", "milp"), function=without_options)
    attempt = run(method, TardyJobs(p=[1, 1], d=[1, 1], w=[2, 3]), None, Settings())
    assert (attempt.state, attempt.value, attempt.bound) == ("unsupported", 2, None)
    assert "gap" in attempt.reason


@pytest.mark.skipif(not hasattr(pulp, "LpSolveStatus"), reason="only PuLP 4 finds CP-SAT")
@pytest.mark.parametrize(("solver", "proved"), [("highs", True), ("CPSAT", False)])
def test_cp_sat_does_not_second_itself(solver, proved):
    known = prove(generate("tardy-jobs", 40, 1), Settings(solver=solver), skip=["exact"])
    assert known.value is not None
    assert (known.optimum is not None) == proved


@pytest.mark.parametrize("method", ["cpsat", "milp"])
def test_the_solver_and_its_settings_are_recorded(method):
    assert solve(generate("tardy-jobs", 4), method).details.keys() == {
        "solver",
        "workers",
        "seed",
        "presolve",
    }


@pytest.mark.parametrize("method", ["cpsat", "milp"])
def test_jobs_of_no_length_and_far_dates(method):
    # The empty job fits at time 0, though the long one runs over its date.
    jobs = TardyJobs(p=[5, 0, 0], d=[5, 2, -1], w=[1, 2, 4])
    for instance in (jobs, jobs.changed(d=[10**7, 2, -(10**7)])):
        result = solve(instance, method)
        assert (result.value, result.refuted) == (4, [])

"""The tuned methods against the plain ones, at sizes where their pruning decides most jobs."""

from fractions import Fraction
from random import Random

import pytest
from support import NARROW, sample

from schedcheck.algorithms import history
from schedcheck.algorithms.deadlines import core
from schedcheck.algorithms.on_time import search
from schedcheck.algorithms.on_time.array_frontiers import Staircase, Window
from schedcheck.algorithms.on_time.frontier import ListFrontier
from schedcheck.algorithms.tardy_jobs import lawler_moore
from schedcheck.algorithms.tardy_lost import tuned as tardy_lost
from schedcheck.oracle.batches import optima
from schedcheck.problems import TardyJobs, generate
from schedcheck.runtime.limits import Settings, running
from schedcheck.verify import solve


@pytest.mark.parametrize(
    ("problem", "plain", "sizes", "count", "assume"),
    [
        ("tardy-jobs", "lawler-moore", range(100, 1500), 48, []),
        ("family-setup", "erel-ghosh-dp", range(30, 70), 48, ["family-due-dates"]),
        ("batch-delivery", "steiner-zhang-dp", range(14, 21), 32, ["weighted-tardy"]),
        ("tardy-lost", "exhaustive", range(13, 18), 48, []),
        ("deadlines", "cpsat-compact", range(25, 45), 32, []),
    ],
)
def test_exact_and_fptas_agree_with_a_plain_method(problem, plain, sizes, count, assume):
    for instance in sample(problem, count, sizes, NARROW, assume):
        optimum = solve(instance, plain).value
        assert solve(instance, "exact").value == optimum, instance
        if problem != "deadlines" and optimum is not None:
            assert abs(solve(instance, "fptas", eps="1/200").value - optimum) * 200 <= optimum


@pytest.mark.parametrize("problem", ["tardy-jobs", "family-setup"])
@pytest.mark.parametrize("kind", [Window, Staircase])
def test_each_kind_of_frontier_alone(problem, kind, monkeypatch):
    def origin(line, steps, target):
        return (
            Window.origin(sum(line.w))
            if kind is Window
            else Staircase.origin(line.d[-1], sum(line.w))
        )

    monkeypatch.setattr(ListFrontier, "CROWD", 0)
    monkeypatch.setattr(search, "_array_origin", origin)
    assume = ["family-due-dates"] * (problem == "family-setup")
    instances = sample(
        problem, 500, range(5, 12), assume=assume, **({"shapes": NARROW} if kind is Window else {})
    )
    assert [solve(x, "exact").value for x in instances] == optima(instances)


def test_each_form_of_lawler_moore():
    instances = sample("tardy-jobs", 200, range(1, 9), ["standard", "zeros", "negative", "tight"])
    for jobs, optimum in zip(instances, optima(instances), strict=True):
        able = sorted(
            (j for j in range(jobs.size) if jobs.p[j] <= jobs.d[j]), key=jobs.d.__getitem__
        )
        for form in (lawler_moore.by_time, lawler_moore.by_weight, lawler_moore.by_pareto_lists):
            early = sorted(form(jobs, able, sum(jobs.p)), key=jobs.d.__getitem__)
            assert jobs.cost(early + [j for j in range(jobs.size) if j not in early]) == optimum


def test_the_way_back_recomputes_what_was_not_kept():
    with running(Settings(memory_mb=100)):
        steps = history.History(
            0, lambda stage, number: stage + number, lambda stage: 2**20, "fptas"
        )
        for _ in range(500):
            steps.step()
    assert len(steps._checkpoints) < 60
    assert list(steps.backwards()) == [(k, k * (k - 1) // 2) for k in reversed(range(500))]


def test_the_boxes_of_tardy_lost_keep_the_guarantee_without_help_from_the_bounds(monkeypatch):
    monkeypatch.setattr(tardy_lost, "best_price", lambda jobs: (0, 0))
    monkeypatch.setattr(tardy_lost, "minimum_weight_ratio", lambda jobs: list(range(jobs.size)))
    instances = sample("tardy-lost", 220, [8])
    values = [solve(x, "fptas", eps=1).value for x in instances]
    assert all(
        value <= 2 * optimum for value, optimum in zip(values, optima(instances), strict=True)
    )
    assert values != optima(instances)


def test_a_core_holds_every_better_answer(monkeypatch):
    monkeypatch.setattr(core, "_FIRST_GUESS", 2)
    narrowed = 0
    for jobs in sample("deadlines", 300, [10], assume=["feasible"]):
        (optimum,) = optima([jobs])
        for value in (None, optimum + 1):
            part = core.core(jobs, value)
            inside = solve(part.instance, "exhaustive")
            if part.outside is None or optimum < part.outside:
                assert jobs.cost(inside.answer) == inside.value == optimum
            assert inside.value is None or jobs.cost(inside.answer) <= inside.value
            narrowed += part.instance != jobs
    assert narrowed > 150


def hard_knapsack(size):
    p = [2 * Random(k).randrange(10**14, 10**15) for k in range(size)]
    return TardyJobs(p=p, w=p, d=[sum(p) // 2 | 1] * size)


@pytest.mark.parametrize("method", ["exact", "lawler-moore"])
def test_a_table_past_the_budget_names_what_will_do(method):
    result = solve(hard_knapsack(60), method, memory_mb=20)
    assert result.status == "unsupported"
    assert "memory budget of 20 MB: use fptas" in result.reason


def test_auto_moves_on_and_claims_no_more_than_it_knows():
    result = solve(hard_knapsack(60), memory_mb=20)
    assert (result.status, result.complete) == ("feasible", False)
    assert result.bound <= result.value <= Fraction(101, 100) * result.bound
    assert "memory budget" in result.reason


def test_auto_hands_a_core_to_a_solver():
    jobs = generate("deadlines", 400, 3, "correlated", ["feasible"])
    result = solve(jobs)
    assert (result.status, result.value) == ("optimal", solve(jobs, "milp-compact").value)
    assert (result.refuted, result.lone_solver) == ([], "")

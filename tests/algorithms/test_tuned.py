"""The tuned methods against the plain ones, at sizes where their pruning decides most jobs."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from support import NARROW, sample

from schedcheck.algorithms import history
from schedcheck.algorithms.deadlines import core
from schedcheck.algorithms.on_time import bidirectional, search, sparse_frontier
from schedcheck.algorithms.on_time.core import Core, Decision, core_for
from schedcheck.algorithms.on_time.frontier import Cutoff
from schedcheck.algorithms.on_time.relaxation import relax
from schedcheck.algorithms.orders import length_per_weight
from schedcheck.algorithms.tardy_jobs import lawler_moore
from schedcheck.algorithms.tardy_jobs import tuned as tardy_jobs
from schedcheck.algorithms.tardy_lost import bounds
from schedcheck.algorithms.tardy_lost import tuned as tardy_lost
from schedcheck.oracle.batches import optima
from schedcheck.problems import Deadlines, Solution, TardyJobs, TardyLost, generate
from schedcheck.runtime.errors import OutOfTimeError
from schedcheck.runtime.limits import Settings, offer, running
from schedcheck.solving import auto
from schedcheck.solving.attempt import TIME_IS_UP, Attempt
from schedcheck.solving.auto import Route
from schedcheck.solving.findings import SLOW_TO_COST
from schedcheck.solving.registry import method_named
from schedcheck.solving.running import run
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
@pytest.mark.slow
def test_exact_and_fptas_agree_with_a_plain_method(problem, plain, sizes, count, assume):
    for instance in sample(problem, count, sizes, NARROW, assume):
        optimum = solve(instance, plain).value
        assert solve(instance, "exact").value == optimum, instance
        if problem != "deadlines" and optimum is not None:
            assert abs(solve(instance, "fptas", eps="1/200").value - optimum) * 200 <= optimum


def on_time_sample(problem, count, sizes, **options):
    assume = ["family-due-dates"] * (problem == "family-setup")
    return sample(problem, count, sizes, assume=assume, **options)


def without_lists(monkeypatch, dense):
    monkeypatch.setattr(search, "MOST_JOBS_FOR_LISTS", 0)
    monkeypatch.setattr(search, "_suits_dense_frontier", lambda core, most_lost: dense)


@pytest.mark.parametrize("problem", ["tardy-jobs", "family-setup"])
@pytest.mark.parametrize("dense", [True, False])
def test_each_kind_of_frontier_alone(problem, dense, monkeypatch):
    without_lists(monkeypatch, dense)
    monkeypatch.setattr(bidirectional, "_FUSED_JOBS", 3)
    monkeypatch.setattr(sparse_frontier, "_FEW_PAIRS", 0)
    instances = on_time_sample(problem, 400, range(5, 12), **({"shapes": NARROW} if dense else {}))
    assert [solve(x, "exact").value for x in instances] == optima(instances)


@pytest.mark.parametrize("problem", ["tardy-jobs", "family-setup"])
def test_narrow_beams_small_cores_and_rounding_keep_every_bound_true(problem, monkeypatch):
    without_lists(monkeypatch, dense=False)
    monkeypatch.setattr(search, "FIRST_WIDTH", 1)
    monkeypatch.setattr(search, "LEAST_CORE", 1)
    monkeypatch.setattr(search, "isqrt", lambda size: -1)
    instances, offered = on_time_sample(problem, 300, range(8, 13)), 0
    for jobs, optimum in zip(instances, optima(instances), strict=True):
        offers = []
        with running(Settings(), offers.append):
            solution = method_named(problem, "exact").run(jobs)
        assert solution.value == optimum
        assert not any(jobs.better(optimum, x.bound) for x in offers), jobs
        offered += len(offers)
        close = solve(jobs, "fptas", eps="1/50")
        assert optimum is None or abs(close.value - optimum) * 50 <= optimum
    assert offered > 100


@pytest.mark.parametrize("top", [10**3, 10**9, 10**12, 10**17, 10**25])
def test_the_fractional_bound_is_never_below_the_exact_one(top):
    rng = Random(top)
    p, w = ([rng.randint(0, top >> rng.randrange(8)) for _ in range(12)] for _ in range(2))
    decisions = [
        Decision(sum(p), 0, -x, 0, y, [((k,), x, y, 0)], 0)
        for k, (x, y) in enumerate(zip(p, w, strict=True))
    ]
    beam = sparse_frontier.Beam(Core(decisions, [], 0, 0), 1)
    rooms = sorted(rng.randint(0, sum(p)) for _ in range(300))
    bounds = beam._fractional_gain(np.array(rooms, beam.time_type), Cutoff(0, 0, 0, 0, 0, 12))
    for room, bound in zip(rooms, bounds.tolist(), strict=True):
        exact = 0
        for x, y in sorted(zip(p, w, strict=True), key=lambda job: length_per_weight(*job)):
            share = min(1, Fraction(room, x)) if x else 1
            exact, room = exact + share * y, room - share * x
        assert int(exact) <= bound <= exact * (1 + Fraction(1, 10**6))


def test_many_ties_are_settled_on_a_small_core(monkeypatch):
    calls, try_small_core = [], search.Search._try_small_core
    monkeypatch.setattr(
        search.Search, "_try_small_core", lambda *args: calls.append(try_small_core(*args))
    )
    for seed in range(6):
        rng = Random(seed)
        p = [rng.randint(2, 12) for _ in range(3000)]
        w = [rng.choice((1, 2, 2, 3)) * x + (rng.random() < 0.1) for x in p]
        jobs = TardyJobs(p=p, w=w, d=[rng.randint(0, sum(p) // 2) for _ in p])
        assert solve(jobs, "exact").value == solve(jobs, "lawler-moore").value
    assert calls


def with_twins(size, top, seed):
    rng = Random(seed)
    p = [rng.randint(2, top) for _ in range(size)]
    w = [x + rng.randint(1, 3) for x in p]
    dates = [rng.randint(sum(p) // 10, sum(p) // 2) for _ in range(rng.choice((1, 3, size)))]
    return TardyJobs(p=p, w=w, d=[rng.choice(dates) for _ in p])


def test_twins_in_order_keep_the_optimum(monkeypatch):
    for seed in range(12):
        jobs = with_twins(1000, 30, seed)
        assert solve(jobs, "exact").value == solve(jobs, "lawler-moore").value
    monkeypatch.setattr(search, "LEAST_JOBS_FOR_TWINS", 0)
    instances = [with_twins(12, 5, seed) for seed in range(300)]
    assert [solve(x, "exact").value for x in instances] == optima(instances)


def test_twins_in_order_leave_a_far_smaller_core():
    knapsack = tardy_jobs._reduced(with_twins(1000, 30, 0)).knapsack
    plain = relax(knapsack)
    cores = [
        core_for(knapsack, x, plain.bound - 2) for x in (plain, plain.with_twins_in_order(knapsack))
    ]
    assert len(cores[0].decisions) > 3 * len(cores[1].decisions)


def test_jobs_with_one_due_date_share_one_price_in_any_order():
    """With several prices the core cannot be sorted by length, and hard knapsacks take longer."""
    p = list(range(1, 60))
    jobs = TardyJobs(p=p, w=[x + 10 for x in p], d=[200] * len(p))
    for ordered in (jobs, jobs.select(range(len(p))[::-1])):
        assert len(set(relax(tardy_jobs._reduced(ordered).knapsack).price)) == 1


def test_arrays_give_the_same_reduction_as_lists(monkeypatch):
    instances = [with_twins(tardy_jobs.LEAST_JOBS_FOR_ARRAYS, 100, 0)]
    instances += sample("tardy-jobs", 200, range(1, 9))
    monkeypatch.setattr(tardy_jobs, "LEAST_JOBS_FOR_ARRAYS", math.inf)
    for jobs in instances:
        assert tardy_jobs._reduced_by_arrays(jobs) == tardy_jobs._reduced(jobs)


@pytest.mark.parametrize("seed", range(3))
def test_wide_sparse_frontiers_agree_with_lawler_moore(seed, monkeypatch):
    """Jobs in groups of nearly equal length, as in the hard knapsacks, fill the first beams."""
    without_lists(monkeypatch, dense=False)
    rng = Random(seed)
    base = [2**18 // 2 ** rng.randint(1, 8) + 300 for _ in range(120)]
    p, w = ([x + rng.randint(1, 100) for x in base] for _ in range(2))
    jobs = TardyJobs(p=p, w=w, d=[rng.choice((2**18, 2**18, 2**17)) for _ in p])
    assert solve(jobs, "exact").value == solve(jobs, "lawler-moore").value


def test_each_form_of_lawler_moore():
    instances = sample("tardy-jobs", 200, range(1, 9), ["standard", "zeros", "negative", "tight"])
    for jobs, optimum in zip(instances, optima(instances), strict=True):
        able = sorted(
            (j for j in range(jobs.size) if jobs.p[j] <= jobs.d[j]), key=jobs.d.__getitem__
        )
        for form in (lawler_moore.by_time, lawler_moore.by_weight, lawler_moore.by_pareto_lists):
            early = sorted(form(jobs, able, sum(jobs.p)), key=jobs.d.__getitem__)
            assert jobs.cost(early + [j for j in range(jobs.size) if j not in early]) == optimum


class Add(int):
    def apply(self, stage):
        return stage + self


def test_the_way_back_recomputes_what_was_not_kept():
    with running(Settings(memory_mb=200)):
        steps = history.History(0, lambda stage: 2**20, "fptas")
        for number in range(500):
            steps.advance(Add(number))
    assert len(steps._checkpoints) < 60
    assert list(steps.backwards()) == [(k, k * (k - 1) // 2) for k in reversed(range(500))]


def test_the_boxes_of_tardy_lost_keep_the_guarantee_without_help_from_the_bounds(monkeypatch):
    monkeypatch.setattr(tardy_lost, "best_price", lambda jobs, grid: (0, 0))
    monkeypatch.setattr(tardy_lost, "minimum_weight_ratio", lambda jobs: list(range(jobs.size)))
    instances = sample("tardy-lost", 220, [8])
    values = [solve(x, "fptas", eps=1).value for x in instances]
    assert all(
        value <= 2 * optimum for value, optimum in zip(values, optima(instances), strict=True)
    )
    assert values != optima(instances)


@pytest.mark.parametrize("with_tight_rows", [True, False])
def test_a_core_holds_an_optimum_if_that_is_better(with_tight_rows, monkeypatch):
    monkeypatch.setattr(core, "_FIRST_GUESS", 2)
    if not with_tight_rows:
        monkeypatch.setattr(core, "_tight_rows", lambda packing, dual: packing.room < 0)
    instances = sample("deadlines", 200, [10], assume=["feasible"])
    instances += [with_deadlines(12, seed, top=4) for seed in range(60)]
    narrowed = added = 0
    for jobs, optimum in zip(instances, optima(instances), strict=True):
        for value in (None, optimum + 1, optimum + 4):
            rows = set()
            while part := core.core(jobs, value, rows):
                assert part.start.bound <= optimum <= jobs.cost(part.start.answer)
                inside = solve(part.instance, "exhaustive")
                assert min(inside.value, part.outside) <= optimum
                if not (broken := part.broken(inside.answer)):
                    assert jobs.cost(part.lift(inside.answer)) <= inside.value
                    assert inside.value == optimum or value is None
                    narrowed += part.instance.size <= jobs.size
                    break
                assert not broken & rows
                rows, added = rows | broken, added + 1
    assert narrowed > 150
    assert added or with_tight_rows


@pytest.mark.parametrize("correlated", [False, True])
def test_dominance_shrinks_a_large_core_and_keeps_its_optimum(correlated, monkeypatch):
    jobs = with_deadlines(250, 0, correlated)
    optimum = by_solver(jobs)
    part = core.core(jobs, optimum + 10)
    assert by_solver(part.instance) == optimum
    monkeypatch.setattr(core, "decided_by_dominance", lambda packing, reduced, spare: (False, True))
    assert core.core(jobs, optimum + 10).instance.size > part.instance.size


def by_solver(jobs):
    """Presolve would remove the count of early jobs, without which a proof can take minutes."""
    attempt = run(method_named("deadlines", "cpsat-compact"), jobs, None, Settings(presolve=False))
    assert attempt.consistent
    return attempt.value


def with_deadlines(size, seed, correlated=False, top=100):
    """The distribution of Baptiste, Della Croce, Grosso and T'kindt, at u = 0.1 and v = 0.5."""
    rng = Random(seed)
    while True:
        p = [rng.randint(1, top) for _ in range(size)]
        w = [x + 20 if correlated else rng.randint(1, top) for x in p]
        d = [rng.randint(sum(p) // 10, sum(p) // 2) for _ in p]
        jobs = Deadlines(p=p, w=w, d=d, deadline=[rng.randint(x, 11 * sum(p) // 10) for x in d])
        if jobs.value_or_none(jobs.plain_answer()) is not None:
            return jobs


def test_auto_adds_the_rows_that_the_answer_of_a_core_breaks(monkeypatch):
    monkeypatch.setattr(core, "_tight_rows", lambda packing, dual: packing.room < 0)
    monkeypatch.setattr(core, "_FIRST_GUESS", 20)
    jobs = with_deadlines(120, 1)
    route = Route(jobs)
    route._solve_core("cpsat-compact", 600)
    assert route._constraints
    assert route.findings.settled
    assert route.findings.best.value == by_solver(jobs)


def test_auto_repeats_no_turn_that_ran_out_of_time(monkeypatch):
    turns = []

    def out_of_time(method, instance, eps, settings, *_):
        turns.append(settings.time_limit)
        return Attempt("stopped", reason=TIME_IS_UP)

    monkeypatch.setattr(auto, "run", out_of_time)
    route = Route(with_deadlines(30, 0))
    for seconds in (1, 1, 2, None, 5):
        route._take_turn("exact", seconds)
    assert turns == [1, 2, None]


def test_auto_has_a_close_schedule_and_bound_even_if_every_turn_runs_out(monkeypatch):
    monkeypatch.setattr(auto, "run", lambda *_: Attempt("stopped", reason=TIME_IS_UP))
    route = Route(with_deadlines(2000, 0))
    route._solve_core("cpsat-compact", 1, guess=True)
    found = route.findings
    assert found.bound <= found.best.value <= Fraction(101, 100) * found.bound


@pytest.mark.parametrize("equal", [False, True])
def test_tardy_lost_agrees_with_the_papers_recursion_where_limits_rise_from_the_bound(equal):
    for seed in range(4):
        rng = Random(seed)
        p, w = ([rng.randint(1, 5) for _ in range(22)] for _ in range(2))
        jobs = TardyLost(p=p, w=p if equal else w, d1=sum(p) // 5, d2=2 * sum(p) // 5)
        assert solve(jobs, "exact").value == solve(jobs, "kianfar-dp").value


def test_tardy_lost_needs_neither_its_beam_nor_a_fine_grid(monkeypatch):
    monkeypatch.setattr(tardy_lost, "_beam", lambda *states: np.zeros(1, int))
    monkeypatch.setattr(tardy_lost, "minimum_weight_ratio", lambda jobs: list(range(jobs.size)))
    monkeypatch.setattr(tardy_lost, "_grid", lambda jobs: 64)
    instances = sample("tardy-lost", 150, range(9, 13))
    assert [solve(x, "exact").value for x in instances] == optima(instances)


@pytest.mark.parametrize(("top", "dtype"), [(200, np.int32), (10**7, np.int64)])
def test_the_chords_of_tardy_lost_are_exact_where_their_products_would_overflow(
    top, dtype, monkeypatch
):
    rng = Random(top)
    p, w = ([rng.randint(1, top) for _ in range(40)] for _ in range(2))
    jobs = bounds.Jobs.of(TardyLost(p=p, w=w, d1=sum(p) // 4, d2=sum(p) // 2))
    prices = [sum(w) // 3, sum(w)]
    narrow = bounds.CompletionBounds(jobs, prices, 16)
    assert (narrow.dtype, narrow._products_fit) == (dtype, False)
    monkeypatch.setattr(bounds, "integer_type", lambda largest: object)
    assert np.array_equal(narrow.tables, bounds.CompletionBounds(jobs, prices, 16).tables)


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


def test_a_stopped_knapsack_has_offered_a_close_choice_and_bound():
    """Every sum of these lengths falls well short of the capacity, so prices prove too little."""
    rng = Random(0)
    base = [10**10 // 2 ** rng.randint(1, 7) for _ in range(150)]
    p, w = ([x + rng.randint(1, 10**4) for x in base] for _ in range(2))
    jobs, gaps = TardyJobs(p=p, w=w, d=[10**10] * len(p)), []
    value = sum(w)

    def listen(offered):
        nonlocal value
        value = value if offered.answer is None else jobs.cost(offered.answer)
        gaps.append(Fraction(value - offered.bound, sum(w) - value))
        if gaps[-1] < Fraction(1, 1000):
            raise OutOfTimeError

    with running(Settings(), listen), pytest.raises(OutOfTimeError):
        method_named("tardy-jobs", "exact").run(jobs)
    assert gaps[0] > Fraction(1, 200)
    assert gaps[-1] > 0


def test_a_stopped_run_on_a_large_instance_costs_only_its_last_offer(monkeypatch):
    size, costed, cost = SLOW_TO_COST + 1, [], TardyJobs.cost
    jobs, order = TardyJobs(p=[1] * size, d=range(1, size + 1)), list(range(size))

    def stopped(instance):
        for answer in (order[::-1], order[1:] + order[:1], order):
            offer(Solution(answer))
        raise OutOfTimeError

    monkeypatch.setattr(TardyJobs, "cost", lambda *given: costed.append(1) or cost(*given))
    method = replace(method_named("tardy-jobs", "exact"), function=stopped)
    assert (run(method, jobs, None, Settings()).value, len(costed)) == (0, 1)


def test_a_large_instance_past_its_limit_costs_one_schedule_and_starts_no_process(monkeypatch):
    size, costed, cost = SLOW_TO_COST + 1, [], TardyJobs.cost
    jobs = TardyJobs(p=[2] * size, d=[*range(2 * size, 2, -2), 0])
    monkeypatch.setattr(TardyJobs, "cost", lambda *given: costed.append(1) or cost(*given))
    monkeypatch.setattr("schedcheck.solving.running._own_child", pytest.fail)
    result = solve(jobs, time_limit=1e-3)
    assert (result.status, result.value, result.reason) == ("feasible", 1, TIME_IS_UP)
    assert len(costed) == 1

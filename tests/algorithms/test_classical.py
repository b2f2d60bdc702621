"""The classical algorithms and the local search, against the oracle and the tight examples."""

from fractions import Fraction
from itertools import islice

import pytest
from plain_schedules import combinations
from support import data_folder, sample

from schedcheck import generate, load, problem, solve
from schedcheck.algorithms.classical import CLASSICS
from schedcheck.algorithms.local_search.bounds import quick_bound
from schedcheck.algorithms.local_search.tightening import tightening
from schedcheck.algorithms.registry import catalogue_of
from schedcheck.oracle.batches import optima
from schedcheck.problems import from_json
from schedcheck.problems.names import problem_named
from schedcheck.solving.registry import methods_of

EPSILONS = [Fraction(x) for x in ("1", "1/2", "1/10", "3")]
NAMES = {entry.name for entry in CLASSICS}


def assert_keeps_its_claim(method, instances):
    """Gives the number of instances on which the method is not optimal."""
    inexact = 0
    for number, (instance, optimum) in enumerate(zip(instances, optima(instances), strict=True)):
        eps = EPSILONS[number % len(EPSILONS)]
        solution = method.run(instance, eps)
        assert solution.infeasible == (optimum is None), instance
        if optimum is not None and (value := instance.cost(solution.answer)) != optimum:
            allowed = {"exact": 1, "fptas": 1 + eps, "ratio": method.claim.ratio}
            assert optimum < value <= allowed[method.claim.kind] * optimum, (method.name, instance)
            inexact += 1
    return inexact


@pytest.mark.parametrize(
    ("name", "home"), [(entry.name, home) for entry in CLASSICS for home in entry.homes]
)
def test_on_its_own_problem(name, home):
    method = methods_of(home)[name]
    sizes = range(5 if home.startswith("P") and "prec" in home else 8)
    inexact = assert_keeps_its_claim(method, sample(home, 150, sizes))
    assert bool(inexact) == (method.claim.kind != "exact")


@pytest.mark.parametrize("notation", combinations(200, seed=5))
def test_on_every_special_case_that_it_is_offered_for(notation):
    for method in catalogue_of(problem_named(notation)).methods:
        if method.claim.kind != "feasible" and not method.needs:
            assert_keeps_its_claim(method, sample(notation, 12, range(1, 5)))


@pytest.mark.parametrize(
    ("notation", "offered"),
    [
        ("1|p_j=p|sum F_j", {"smith"}),
        ("1|r_j|sum C_j", set()),
        ("1|prec|Tmax", {"lawler"}),
        ("1|d_j=d|sum T_j", {"lawler-decomposition", "lawler-fptas"}),
        ("1|r_j|Lmax", {"carlier"}),  # no ratio, since its values can be negative
        ("P2|p_j=p|Cmax", {"list-scheduling", "lpt", "sahni"}),
        ("P3|prec|Cmax", {"list-scheduling"}),
        ("R2||Cmax", set()),
        ("1|rej|sum w_j C_j", set()),
    ],
)
def test_which_are_offered(notation, offered):
    assert NAMES & set(methods_of(notation)) == offered


@pytest.mark.parametrize(
    ("name", "notation", "jobs", "value", "optimum"),
    [
        ("lpt", "P2||Cmax", [{"p": p} for p in (3, 3, 2, 2, 2)], 7, 6),
        ("lpt", "P3||Cmax", [{"p": p} for p in (5, 5, 4, 4, 3, 3, 3)], 11, 9),
        ("list-scheduling", "P3||Cmax", [{"p": p} for p in (1, 1, 1, 1, 1, 1, 3)], 5, 3),
        (
            "schrage",
            "1|r_j,q_j|Cmax",
            [{"r": 0, "p": 100, "q": 0}, {"r": 1, "p": 1, "q": 100}],
            201,
            102,
        ),
    ],
)
def test_the_tight_examples(name, notation, jobs, value, optimum):
    instance = from_json({"jobs": jobs}, notation)
    assert (solve(instance, name).value, solve(instance).value) == (value, optimum)


@pytest.mark.parametrize("notation", combinations(32, seed=3))
def test_the_local_search_is_feasible_and_its_bound_is_true(notation):
    instances = sample(notation, 3, range(2, 6), ("small", "ties", "standard"))
    for instance, optimum in zip(instances, optima(instances), strict=True):
        result = solve(instance, "local-search")
        assert result.status != "infeasible" or optimum is None
        if result.value is not None:
            assert result.bound <= optimum <= result.value == instance.cost(result.answer)


@pytest.mark.parametrize("notation", combinations(64, seed=4))
def test_the_quick_bound_is_true(notation):
    instances = sample(notation, 8, range(1, 5))
    for instance, optimum in zip(instances, optima(instances), strict=True):
        assert optimum is None or quick_bound(instance) <= optimum, instance


def falling(C, d, w):
    return None if d == C else Fraction(w * (C - d) % 7, 2) - w


SUMS = [x for x in combinations(120, seed=6) if "sum" in x and x[0] != "R"]
SUMS += [
    problem(notation, maximise=maximise)(falling)
    for notation in ("1||sum", "1|r_j,rej|sum", "1|nr-a,prec|sum", "P2|r_j|sum")
    for maximise in (False, True)
]


@pytest.mark.parametrize("definition", SUMS, ids=str)
def test_tightening_from_a_poor_schedule_never_passes_the_optimum(definition):
    parallel = problem_named(definition).environment.parallel
    instances = sample(definition, 4, range(2, 5 if parallel else 8), ("small", "ties"))
    for instance, optimum in zip(instances, optima(instances), strict=True):
        if instance.value_or_none(start := instance.plain_answer()) is not None:
            steps = list(islice(tightening(instance, start), 400))
            assert not any(instance.better(optimum, bound) for _, bound in steps), instance
            one_machine = not (parallel or instance.definition.waits or instance.setups)
            if steps and one_machine:
                assert instance.cost(steps[-1][0]) == steps[-1][1] == optimum, instance


def test_published_weighted_tardiness_is_proved():
    folder = data_folder() / "orlib-wt"
    instances = load(folder / "wt40.txt", problem="1||sum w_j T_j")
    published = list(map(int, (folder / "wtopt40.txt").read_text().split()))
    for number in (0, 33, 71, 124):
        result = solve(instances[number], "local-search")
        assert result.value == result.bound == published[number]


@pytest.mark.parametrize(
    "definition",
    [
        "R3|r_j,prec|sum w_j T_j",
        "1|s_ij,rej|sum a_j E_j + w_j T_j",
        "1||sum w_j T_j",
        problem("1|r_j|sum")(lambda C, d, w: w * max(0, C - d) ** 2),
    ],
    ids=str,
)
def test_beyond_the_oracle_a_time_limit_leaves_a_schedule(definition):
    instance = generate(definition, 60, 1)
    result = solve(instance, time_limit=3)
    assert result.value == instance.cost(result.answer) <= instance.cost(instance.plain_answer())
    # Nothing is known of a cost that is not piecewise linear.
    assert result.bound <= result.value if isinstance(definition, str) else result.bound is None


@pytest.mark.parametrize("notation", ["1|r_j|sum a_j E_j + w_j T_j", "P2|prec|sum E_j + T_j"])
def test_a_time_limit_also_stops_the_search_for_the_best_start_times(notation):
    instance = generate(notation, 3000)
    result = solve(instance, time_limit=0.05)
    assert (result.status, result.value) == ("feasible", instance.cost(result.answer))

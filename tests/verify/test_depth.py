"""The search beyond small instances: more jobs, larger counts, a finer ε, and tight ratios."""

import logging
import runpy
import sqlite3
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from schedcheck import check, hunt
from schedcheck.problems.core.errors import InputError
from schedcheck.problems.generators.shapes import HARD_SHAPES, PLANTED_SHAPES, SHAPES
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.solving.attempt import Attempt
from schedcheck.verify import checking
from schedcheck.verify.growth.claims import TimeClaim
from schedcheck.verify.search.witnesses import witness

CASES = Path(__file__).parent / "cases"
EXAMPLES = Path(__file__).parents[2] / "examples"
MENDED = f"{EXAMPLES}/moore_hodgson.py:mended"


@pytest.fixture(autouse=True)
def _without_growth(monkeypatch):
    monkeypatch.setattr(TimeClaim, "measured", lambda *arguments: None)


@pytest.fixture
def faulty(monkeypatch):
    monkeypatch.syspath_prepend(CASES)
    claims = runpy.run_path(str(CASES / "faulty.py"))["CLAIMS"]

    def checked(name):
        options = {"problem": "tardy-jobs", "claim": "exact", **claims[name]}
        result = check(f"{CASES}/faulty.py:{name}", instances=20_000, fresh=True, **options)
        assert result.verdict == "violated"
        return result.counterexample

    return checked


@pytest.mark.parametrize("name", ["beam_100", "min_max_weight_ratio_10", "greedy_ratio_1_99"])
def test_a_fault_that_small_random_instances_hide_is_found(faulty, monkeypatch, name):
    monkeypatch.setattr(checking, "conclude", lambda search, tally: None)
    example = faulty(name)
    assert example.instance.cost(example.better) == example.better_value != example.got_value


def test_shrinking_reaches_the_least_number_of_jobs(faulty):
    assert faulty("mask16").instance.size == 17


def test_an_activity_gets_many_units(faulty):
    assert [len(row) for row in faulty("allocation_units_up_to_7").instance.costs] == [9]


def test_a_scheme_that_ignores_eps_fails_at_a_fine_one(faulty):
    assert faulty("fptas_ignores_eps").eps < Fraction(1, 20)


def test_a_pass_says_how_deep_it_went():
    def scheme(p, d, eps):
        return runpy.run_path(MENDED.partition(":")[0])["mended"](p, d)

    coverage = check(scheme, "tardy-jobs", "fptas", instances=500).coverage
    assert coverage["eps"][0] == "1/1000"
    assert coverage["compared"]["sizes"][1] > 128
    assert sum(coverage["phases"].values()) == 500


def test_a_right_target_may_run_out_of_stack_on_many_jobs(tmp_path):
    (tmp_path / "mine.py").write_text(
        "def rule(p, w):\n"
        "    def deep(count):\n"
        "        return count and deep(count - 1)\n"
        "    deep(20 * len(p))\n"
        "    return sorted(range(len(p)), key=lambda j: (p[j] << 64) // w[j])\n"
    )
    result = check(f"{tmp_path}/mine.py:rule", "1||sum w_j C_j", "exact", instances=500)
    assert (result.verdict, result.undecided) == ("holds", 0)
    assert any("about 68 jobs" in end for end in result.coverage["not_reached"])


def test_without_an_exact_method_the_targets_own_answer_is_improved():
    problem = chosen_problem(f"{EXAMPLES}/problems/quadratic_tardiness.py:quadratic_tardiness")
    jobs = problem.draw(Random(1), 40, SHAPES["standard"]).changed(d=[0] * 40)
    given = Attempt.costed(jobs, jobs.plain_answer(), None)
    found = witness(jobs, given)
    assert jobs.cost(found.answer) == found.value < given.value
    assert witness(jobs, given) == found


@pytest.mark.parametrize(
    ("name", "count", "least"),
    [
        ("allocation", lambda x: max(map(len, x.costs)), 30),
        ("family-setup", lambda x: x.family_count, 4),
        ("P||Cmax", lambda x: x.m, 5),
        ("1|nr-a|Cmax", lambda x: len(x.breaks), 10),
    ],
)
def test_wide_shapes_have_large_counts(name, count, least):
    wide, rng = replace(SHAPES["small"], wide=True), Random(0)
    assert max(count(chosen_problem(name).draw(rng, 4, wide)) for _ in range(30)) >= least


@pytest.mark.parametrize("name", ["deadlines", "1|deadline|sum w_j T_j", "knapsack", "tardy-lost"])
def test_the_shapes_of_the_search_draw_every_size(name):
    for shape in (*HARD_SHAPES, *PLANTED_SHAPES):
        for size in (1, 2, 13):
            assert chosen_problem(name).draw(Random(size), size, shape).size == size


def test_planted_deadlines_can_be_met():
    for seed, shape in enumerate(PLANTED_SHAPES * 10):
        jobs = chosen_problem("deadlines").draw(Random(seed), 12, shape)
        order = sorted(range(12), key=jobs.deadline.__getitem__)
        assert jobs.value_or_none(order) is not None


@pytest.mark.parametrize(("machines", "instances"), [(2, 2000), (3, 6000)])
def test_a_hunt_reaches_grahams_bound_for_lpt(machines, instances):
    result = hunt("lpt", f"P{machines}||Cmax", instances=instances, fresh=True)
    assert result.worst_ratio == Fraction(4, 3) - Fraction(1, 3 * machines)


def test_a_hunt_takes_schrage_near_2():
    assert 1.9 < hunt("schrage", "1|r_j,q_j|Cmax", instances=6000, fresh=True).worst_ratio < 2


def test_a_store_of_an_earlier_sequence_goes_on_and_one_of_a_later_is_refused(tmp_path, caplog):
    def with_sequence(number):
        with closing(sqlite3.connect(tmp_path / "run.db")) as database, database:
            database.execute(
                "UPDATE facts SET value = json_set(value, '$.\"sequence of instances\"', ?) "
                "WHERE name = 'identity'",
                [number],
            )

    def run(instances):
        return check(MENDED, "tardy-jobs", "exact", instances=instances, store=tmp_path / "run.db")

    run(20)
    with_sequence(1)
    with caplog.at_level(logging.WARNING):
        assert run(40).instances == 40
    assert "begun by an earlier version" in caplog.text
    with_sequence(99)
    with pytest.raises(InputError, match="sequence of instances is 99"):
        run(40)


def test_a_function_that_calls_a_milp_solver_keeps_to_numbers_within_its_tolerance():
    def largest(name, **options):
        target = f"{CASES}/sound.py:{name}"
        result = check(target, "tardy-jobs", "exact", instances=25, size=3, **options)
        return result.coverage["largest_number"], " ".join(result.notes)

    number, notes = largest("pulp_model")
    assert number < 10**5
    assert "it calls pulp" in notes
    assert "it calls" not in largest("pulp_model", max_number=50_000)[1]

"""Listing every optimal schedule, against trying every answer."""

from itertools import permutations, product
from random import Random

import pytest
from support import brute_force, every_answer

from schedcheck import generate, problem
from schedcheck.oracle.optimal_schedules import optimal_answers
from schedcheck.problems import from_json
from schedcheck.problems.core.answers import Timed
from schedcheck.runtime.errors import UnsupportedError


@problem("1||sum", jobs={"b": range(3)}, length=lambda p, b, start: p + b * start)
def deteriorating(C, w):
    return w * C


@problem("1||sum", maximise=True)
def early_bonus(C, d, position):
    return None if position == 0 and d + 5 < C else max(0, d - C)


@problem("1||max", maximise=True)
def best_slack(C, d):
    return d - C


def small(name, count, most):
    rng = Random(str(name))
    shapes = ("small", "ties", "zeros")
    return [generate(name, rng.randint(1, most), seed, shapes[seed % 3]) for seed in range(count)]


@pytest.mark.parametrize(
    "name",
    [
        "tardy-jobs",
        "tardy-lost",
        "deadlines",
        "family-setup",
        "1|r_j,prec|sum w_j C_j",
        "1|r_j,deadline|Lmax",
        "1|r_j,q_j|Cmax",
        "1|s_ij,r_j|sum T_j",
        "1|nr-a|max w_j T_j",
        "1|r_j,no-idle|sum C_j",
        deteriorating,
        early_bonus,
        best_slack,
    ],
    ids=str,
)
def test_no_optimal_order_is_lost(name):
    for instance in small(name, 24, 5):
        if (optimum := brute_force(instance)) is not None:
            expected = [x for x in every_answer(instance) if instance.value_or_none(x) == optimum]
            assert sorted(map(tuple, optimal_answers(instance, optimum))) == expected


def test_identical_machines_are_numbered_in_every_way():
    instance = from_json({"problem": "P||Cmax", "m": 3, "jobs": [{"p": 2}, {"p": 1}, {"p": 1}]})
    # Each job alone: 3! ways. The short jobs together, in 2 orders, on 3 · 2 pairs of machines.
    assert len({repr(x) for x in optimal_answers(instance, 2)}) == 6 + 2 * 6


def test_where_jobs_may_wait_every_start_time_is_listed():
    for instance in small("1||sum E_j + T_j", 12, 2):
        times = range(max(instance.d) + sum(instance.p) + 2)
        values = {
            (order, start): instance.value_or_none(Timed(order, start))
            for order in permutations(range(instance.size))
            for start in product(times, repeat=instance.size)
        }
        optimum = min(x for x in values.values() if x is not None)
        listed = {(tuple(x), x.start) for x in optimal_answers(instance, optimum)}
        assert listed == {key for key, x in values.items() if x == optimum}


def test_schedules_without_end_or_too_many_are_never_called_all():
    job = {"p": 1, "d": 1, "a": 1, "w": 0}
    idle = from_json({"problem": "1||sum a_j E_j + w_j T_j", "jobs": [job]})
    with pytest.raises(UnsupportedError, match="without end"):
        list(optimal_answers(idle, 0))
    alike = from_json({"problem": "tardy-jobs", "jobs": [{"p": 1, "d": 9, "w": 1}] * 6})
    with pytest.raises(UnsupportedError, match="too many"):
        list(optimal_answers(alike, 0, steps=500))

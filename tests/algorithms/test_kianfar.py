from fractions import Fraction

import pytest
from support import brute_force

from schedcheck.algorithms.tardy_lost.kianfar_fptas import proved_bounds
from schedcheck.algorithms.tardy_lost.kianfar_mwr import mwr, mwr_printed
from schedcheck.problems import TardyLost
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.verify import solve

CASES = recorded_cases()


@pytest.mark.parametrize("heuristic", [mwr, mwr_printed])
def test_example_1(heuristic):
    case = CASES["km-example-1"]
    assert heuristic(case).answer[-2:] == [3, 0]
    assert case.cost(heuristic(case).answer) == 36


@pytest.mark.parametrize("n", [4, 5, 12])
def test_example_2(n):
    # The weights n + 1/n and 1 + 1/n, times n.
    jobs = TardyLost(
        p=[n] + [1] * (n - 1), w=[n * n + 1] + [n + 1] * (n - 1), d1=n - 1, d2=2 * n - 1
    )
    assert jobs.cost(mwr_printed(jobs).answer) == n * (n * n + 1)
    assert solve(jobs, "kianfar-dp").value == n * (Fraction(n * n, 2) + 2 * n - Fraction(1, 2))


def test_the_printed_ratio_is_unbounded():
    case = CASES["KM1-unbounded"]
    assert (case.cost(mwr_printed(case).answer), case.cost(mwr(case).answer)) == (999, 2)


@pytest.mark.parametrize("name", ["km-example-1", "KM1", "KM5", "KM1-unbounded"])
def test_the_repaired_scheme_rests_on_true_bounds(name):
    upper, lower, _ = proved_bounds(CASES[name])
    assert upper / 2 == lower <= CASES[name].optimum <= upper


@pytest.mark.parametrize("m", [5, 1000])
def test_the_ratio_of_the_repaired_mwr_is_tight(m):
    jobs = TardyLost(p=[m - 2, m - 1, 1], w=[m - 2, m - 1, 2], d1=m - 2, d2=m - 1)
    assert (jobs.cost(mwr(jobs).answer), brute_force(jobs)) == (2 * m - 3, m + 1)

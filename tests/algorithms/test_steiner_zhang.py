from dataclasses import replace

import pytest
from support import sample

from schedcheck.algorithms.batch_delivery.batches import implied_due_dates
from schedcheck.algorithms.batch_delivery.faults import doubling_jobs, peak_states
from schedcheck.algorithms.batch_delivery.steiner_zhang_dp import (
    JOINING_BATCH_0,
    PRINTED_DP,
    REPAIRED_DP,
    dp,
)
from schedcheck.algorithms.batch_delivery.steiner_zhang_fptas import REPAIRED
from schedcheck.algorithms.batch_delivery.steiner_zhang_markers import markers, special_pairs
from schedcheck.algorithms.batch_delivery.steiner_zhang_mw import feasibility_check
from schedcheck.problems.core.errors import NoAnswerError
from schedcheck.problems.generators.seeded import recorded_cases


def test_markers():
    # With P = 10 and s = 2 the dates lie in the intervals g = 1, 1, 3 and, capped at n, 5.
    assert markers([11, 12, 13, 17, 99], 10, 2) == (1, [(3, 1), (4, 3), (5, 5)])


def test_a_special_state_has_decided_the_jobs_that_a_last_batch_would_make_late():
    for jobs in sample("batch-delivery", 400, range(1, 8)):
        dates, total = sorted(implied_due_dates(jobs)), sum(jobs.p)
        expected = {
            (sum(d < total + (b + 1) * jobs.setup for d in dates), b) for b in range(1, jobs.size)
        }
        assert special_pairs(dates, total, jobs.setup, REPAIRED_DP.has_h3) == expected


@pytest.mark.parametrize(
    ("name", "steps", "value"),
    [
        ("SZ2-charitable", replace(REPAIRED_DP, has_h3=PRINTED_DP.has_h3), 5),
        ("SZ3", JOINING_BATCH_0, 1),
    ],
)
def test_each_fault_of_the_dp_shows_alone(name, steps, value):
    case = recorded_cases()[name]
    assert dp(case, steps).value == value != case.optimum


def test_without_the_single_batch_sz1_has_no_solution():
    with pytest.raises(NoAnswerError):
        dp(
            recorded_cases()["SZ1"],
            replace(REPAIRED_DP, first_solutions=PRINTED_DP.first_solutions),
        )


def test_the_feasibility_check():
    assert feasibility_check([], [], [], 5) == []
    assert feasibility_check([0, 1, 2], [1, 1, 1], [3, 3, 5], 1) == [[0, 1], [2]]
    assert feasibility_check([0, 1, 2], [1, 1, 1], [3, 3, 4], 1) is None


@pytest.mark.parametrize("size", [8, 16, 32, 64])
def test_the_repaired_adp_stays_polynomial_on_sz6(size):
    # Few (b, d) pairs occur, and each has at most (2 + ε)n/ε + 1 intervals.
    assert peak_states(doubling_jobs(size), REPAIRED) <= size * (3 * size + 1)

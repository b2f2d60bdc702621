import pytest

from schedcheck.algorithms.deadlines.huo_forward import candidates
from schedcheck.algorithms.deadlines.huo_hybrid import last_due_job, no_way_on, update
from schedcheck.algorithms.deadlines.tight import Jobs
from schedcheck.problems.core.errors import NoAnswerError


def test_step_3c_applies_dominance_before_the_deadline():
    # Job 0 dominates job 1, and job 2 is dominated by neither.
    jobs = Jobs(p=[3, 2, 4], d=[3, 5, 8], deadline=[3, 12, 9])
    assert candidates(jobs, [0, 1, 2], 9) == [2]
    assert candidates(jobs, [0, 1], 5) == [1]  # no non-dominated job may end at 5


def test_update_goes_on_past_an_empty_cs():
    # At t = 4, job 1 is tardy and job 0 may not end so late. Job 0 is then on time at t = 2.
    jobs = Jobs(p=[2, 2], d=[2, 3], deadline=[3, 4])
    assert update(jobs, {0}, 1, last_due_job) == set()
    with pytest.raises(NoAnswerError):
        update(jobs, {0}, 1, no_way_on)

"""Each cost function against values worked out from its definition."""

from dataclasses import FrozenInstanceError

import numpy as np
import pytest

from schedcheck.problems import (
    Allocation,
    BatchDelivery,
    Bicriteria,
    Deadlines,
    FamilySetup,
    InfeasibleAnswerError,
    InputError,
    TardyJobs,
    TardyLost,
)

FAMILIES = {
    "p": [1, 2, 3],
    "w": [4, 5, 7],
    "family": [0, 1, 0],
    "setup": [2, 1],
    "family_d": [6, 6],
}


def test_a_job_is_tardy_only_after_its_due_date():
    jobs = TardyJobs(p=[2, 3, 0], d=[2, 4, -1], w=[1, 10, 100])
    assert jobs.cost([0, 1, 2]) == 110  # ends 2, 5, 5
    assert jobs.cost([2, 1, 0]) == 101  # ends 0, 3, 5: even time 0 is after -1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ([0], "b is not scheduled"),
        ([0, 0], "a is scheduled twice"),
        ([0, -1], "-1 is no job"),
        ([0, "b"], "'b' is no job"),
    ],
)
def test_a_sequence_holds_each_job_once(answer, words):
    with pytest.raises(InfeasibleAnswerError, match=words):
        TardyJobs(p=[1, 1], d=[1, 1], ids=["a", "b"]).cost(answer)


def test_deadlines_bind_and_an_absent_one_does_not():
    jobs = Deadlines(p=[2, 2], d=[1, 9], deadline=[None, 3])
    assert jobs.cost([1, 0]) == 1
    with pytest.raises(InfeasibleAnswerError, match="ends at 4, after its deadline 3"):
        jobs.cost([0, 1])


@pytest.mark.parametrize(
    ("objective", "value"), [("weighted-tardy", 12), ("max-weight", 7), ("weighted-early", 4)]
)
def test_family_objectives(objective, value):
    # Setup 2, job 0 ends at 3; setup 1, job 1 at 6, past its own date 5; setup 2, job 2 at 11.
    jobs = FamilySetup(**FAMILIES, own_d=[None, 5, None], objective=objective)
    assert jobs.cost([0, 1, 2]) == value
    assert [(x.start, x.end) for x in jobs.timeline([0, 1, 2]) if x.job is None] == [
        (0, 2),
        (3, 4),
        (6, 8),
    ]


def test_tardy_limits():
    jobs = FamilySetup(**FAMILIES, max_tardy=[0, None])
    assert jobs.cost([0, 2, 1]) == 5  # family 0 ends at 6
    with pytest.raises(InfeasibleAnswerError, match="more than its limit of 0"):
        jobs.cost([0, 1, 2])


def test_a_batch_arrives_as_a_whole():
    jobs = BatchDelivery(p=[1, 2], d=[4, 7], w=[3, 5], setup=1, delivery_cost=10, delivery_time=2)
    assert jobs.cost([[0, 1]]) == 3 + 10  # arrives at 6
    assert jobs.cost([[0], [1]]) == 20  # arrive at 4 and 7
    assert jobs.changed(objective="max-weight").cost([[1], [0]]) == 3  # arrive at 5 and 7
    with pytest.raises(InfeasibleAnswerError, match="no batch"):
        jobs.cost([[0, 1], []])


def test_a_lost_job_pays_the_whole_window():
    assert TardyLost(p=[2, 2, 5], w=[1, 10, 100], d1=3, d2=6).cost([0, 1, 2]) == 10 * 1 + 100 * 3


def test_bicriteria_limits_are_the_primary_optima():
    # Order 0 1 2 has tardiness 0, 1, 3; order 1 2 0 has only job 0 tardy, by 4.
    jobs = {"p": [3, 2, 2], "d": [3, 4, 4], "w": [5, 1, 1]}
    assert Bicriteria(**jobs, variant="P3").cost([0, 1, 2]) == 2
    assert Bicriteria(**jobs, variant="P4").cost([1, 2, 0]) == 4
    assert Bicriteria(**jobs, variant="P8").cost([1, 2, 0]) == 20
    assert Bicriteria(**jobs, variant="P1", bound=4).cost([1, 2, 0]) == 1
    assert Bicriteria(**jobs, variant="P5", bound=19).value_or_none([1, 2, 0]) is None
    assert Bicriteria(**jobs, variant="P3").value_or_none([1, 2, 0]) is None
    assert Bicriteria(**jobs, variant="P4").value_or_none([0, 1, 2]) is None


def test_allocation():
    plan = Allocation(costs=[[0, 5, -1], [1, 2]], limits=[([0, 1], 1)])
    assert plan.cost([2, 1]) == 3
    assert plan.value_or_none([1, 0]) is None
    assert plan.value_or_none([3, 0]) is None


def test_instances_are_immutable_and_hold_python_integers():
    jobs = TardyJobs(p=np.array([2**62, 2**62]), d=[0, 0])
    assert sum(jobs.p) == 2**63
    with pytest.raises(FrozenInstanceError):
        jobs.p = (1, 1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: TardyJobs(p=[1, -2], d=[0, 0]), r"jobs\[1\].p is -2"),
        (lambda: TardyJobs(p=[1.5], d=[0]), "whole number"),
        (lambda: TardyJobs(p=[True], d=[0]), "whole number"),
        (lambda: TardyJobs(p=[1, 2], d=[0]), "d has 1 entries"),
        (lambda: TardyLost(p=[1], d1=3, d2=2), "d2 is 2"),
        (lambda: FamilySetup(p=[1], family=[1], setup=[0], family_d=[0]), "family is 1"),
        (lambda: Bicriteria(p=[1], d=[1], variant="P3", bound=1), "takes none"),
        (lambda: Bicriteria(p=[1], d=[1], variant="P1"), "bound is None"),
        (lambda: Allocation(costs=[[0]], limits=[([1], 0)]), "members has 1"),
    ],
)
def test_bad_numbers_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()

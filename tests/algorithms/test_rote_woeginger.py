import pytest

from schedcheck.algorithms.allocation.rote_woeginger import binary_tree
from schedcheck.problems import Allocation, FamilySetup
from schedcheck.problems.allocation import Limit
from schedcheck.runtime.errors import UnsupportedError
from schedcheck.verify import solve


def test_the_tree_is_binary_and_keeps_the_tighter_of_two_limits():
    tree = binary_tree(5, [Limit([0, 1, 2], 9), Limit([1], 4), Limit([2, 1, 0], 7)])
    assert len(tree) == 2 * 5 - 1
    assert {len(node.children) for node in tree} == {0, 2}
    assert sorted(node.capacity for node in tree if node.capacity is not None) == [4, 7]


def test_crossing_sets_are_refused_by_the_tree_but_not_by_exact():
    # The independent sets of a 5-cycle, as in Proposition 2.1: the largest has two vertices.
    cycle = Allocation(costs=[[0, 1]] * 5, limits=[([k, (k + 1) % 5], 1) for k in range(5)])
    with pytest.raises(UnsupportedError, match="crosses"):
        binary_tree(5, cycle.limits)
    assert solve(cycle, "rote-woeginger").status == "unsupported"
    assert solve(cycle, "exact").value == 2


def test_a_job_of_no_length_is_still_late_for_a_negative_date():
    jobs = FamilySetup(p=[0, 1], family=[0, 1], setup=[0, 0], family_d=[-1, 1])
    assert solve(jobs, "rote-woeginger").value == 1

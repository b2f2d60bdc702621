from itertools import combinations_with_replacement

import pytest
from support import sample

from schedcheck.oracle.batches import optima
from schedcheck.problems import from_json, generate
from schedcheck.problems.core.exact_json import dumps, loads
from schedcheck.problems.generators.partition import REDUCTIONS, splits_evenly
from schedcheck.problems.names import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
def test_instances_repeat_and_survive_json(problem):
    instances = sample(problem, 110)
    assert instances == sample(problem, 110) != sample(problem, 110, seed=1)
    assert [from_json(loads(dumps(x.to_json()))) for x in instances] == instances


def test_the_shapes_reach_the_edges():
    instances = sample("tardy-jobs", 220, [6])
    assert any(0 in x.p for x in instances)
    assert any(0 in x.w for x in instances)
    assert any(min(x.d) < 0 for x in instances)
    assert any(max(x.p) > 2**64 for x in instances)
    assert any(len(set(x.d)) == 1 for x in instances)


@pytest.mark.parametrize("problem", ["family-setup", "allocation", "deadlines", "bicriteria"])
def test_some_instances_are_infeasible_and_most_are_not(problem):
    assert 2 <= optima(sample(problem, 300, [5])).count(None) <= 90


@pytest.mark.parametrize(
    ("problem", "case"),
    [(p, c) for p, kind in PROBLEMS.items() for c in kind.special_cases],
    ids=lambda x: getattr(x, "name", x),
)
def test_every_special_case_can_be_generated(problem, case):
    assert all(case.holds(generate(problem, 6, seed, assume=[case.name])) for seed in range(5))


@pytest.mark.parametrize("name", REDUCTIONS)
def test_the_partition_reduction_decides_partition(name):
    lists = [x for n in (2, 3) for x in combinations_with_replacement((1, 2, 3, 6), n)]
    instances, thresholds = zip(*map(REDUCTIONS[name], lists), strict=True)
    answers = [optimum <= most for optimum, most in zip(optima(instances), thresholds, strict=True)]
    expected = [
        2 * max(x) == sum(x) for x in lists
    ]  # of two or three numbers, the largest is a half
    assert answers == expected == list(map(splits_evenly, lists))
    assert True in expected

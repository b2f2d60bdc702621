"""The oracle, the cost function and plain enumeration agree on every kind of combination."""

import pytest
from plain_schedules import BETAS, GAMMAS, combinations, plain_optimum, small_instances

from schedcheck.oracle.batches import optima, solutions
from schedcheck.oracle.enumeration import every_answer
from schedcheck.problems import generate

COMBINATIONS = combinations(64)


def test_the_sample_has_every_part():
    parts = [notation.split("|") for notation in COMBINATIONS]
    assert {alpha[0] for alpha, _, _ in parts} == set("1PR")
    assert {name for _, beta, _ in parts for name in beta.split(",")} >= set(BETAS)
    assert {gamma for _, _, gamma in parts} == set(GAMMAS)


@pytest.mark.parametrize("notation", COMBINATIONS)
def test_the_oracle_agrees_with_plain_enumeration(notation):
    instances = small_instances(notation, 4)
    for instance, solution in zip(instances, solutions(instances), strict=True):
        assert solution.value == plain_optimum(notation, instance.to_json()), instance
        assert solution.infeasible or instance.cost(solution.answer) == solution.value


@pytest.mark.parametrize("notation", COMBINATIONS)
def test_the_oracle_is_exact_on_large_numbers(notation):
    instances = [generate(notation, 4, 1, shape) for shape in ("huge", "near-equal", "spread")]
    assert optima(instances) == every_answer(instances).values

import pytest
from support import brute_force, sample

from schedcheck.oracle.batches import exhaustive, optima, solutions
from schedcheck.problems import TardyJobs, generate
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.problems.names import PROBLEMS
from schedcheck.runtime.errors import UnsupportedError


@pytest.mark.parametrize("problem", PROBLEMS)
def test_agrees_with_plain_enumeration(problem):
    instances = sample(problem, 330, range(6))
    expected = [brute_force(instance) for instance in instances]
    assert optima(instances) == expected
    for instance, solution, value in zip(instances, solutions(instances), expected, strict=True):
        assert solution.infeasible == (value is None)
        assert solution.infeasible or instance.cost(solution.answer) == value


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_instance_alone_gets_the_value_it_gets_in_a_batch(problem):
    instances = sample(problem, 44, [9])
    for instance, value in zip(instances, optima(instances), strict=True):
        alone = exhaustive(instance)
        assert alone.value == value
        assert alone.infeasible or instance.cost(alone.answer) == value


def test_reproduces_the_recorded_optima():
    cases = [case for case in recorded_cases().values() if case.size <= 12]
    assert optima(cases) == [case.optimum for case in cases]


@pytest.mark.parametrize("unit", [2**29, 2**30, 2**31, 2**61, 2**62, 2**63, 2**64])
def test_sums_at_the_edges_of_machine_integers(unit):
    # Only one job fits, and the heaviest is kept.
    jobs = TardyJobs(p=[unit - 1] * 3, d=[unit] * 3, w=[unit - 1, unit - 2, unit - 3])
    assert optima([jobs]) == [2 * unit - 5]


def test_refuses_what_it_cannot_finish():
    with pytest.raises(UnsupportedError, match="use exact"):
        exhaustive(generate("tardy-jobs", 30))

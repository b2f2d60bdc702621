import pytest
from support import NARROW, brute_force, every_answer, sample

from schedcheck.algorithms.bicriteria.methods import exact
from schedcheck.algorithms.bicriteria.reductions import count_by_search, hierarchical_form
from schedcheck.algorithms.bicriteria.single_criterion import fewest_tardy, least_tardiness
from schedcheck.algorithms.deadlines.huo_backward import non_dominated, scores
from schedcheck.algorithms.deadlines.tight import Jobs
from schedcheck.oracle.batches import exhaustive, optima
from schedcheck.problems import Deadlines
from schedcheck.problems.generators.seeded import recorded_cases
from schedcheck.problems.huo_cases import case_3_split, is_case_1, is_case_2
from schedcheck.verify import front, solve


def test_the_single_criterion_rules():
    for jobs in sample("bicriteria", 150, range(6)):
        counts, tardiness = zip(*map(jobs.criteria, every_answer(jobs)), strict=True)
        assert jobs.criteria(least_tardiness(jobs))[1] == min(tardiness)
        assert jobs.criteria(fewest_tardy(jobs))[0] == min(counts)


def test_a_tight_schedule_delays_the_tardy_set_as_far_as_it_can():
    jobs = Jobs(p=[2, 1, 1, 1], d=[0, 3, 4, 5], deadline=[4, 9, 9, 9])
    assert jobs.tight_schedule(range(4), {0}) == [1, 2, 0, 3]


def test_dominance_and_scores():
    jobs = Jobs(p=[3, 2, 1, 1], d=[3, 3, 4, 5], deadline=[9] * 4)  # slacks 0, 1, 3, 4
    assert non_dominated(jobs, range(4)) == [0]
    # In due-date order the tardiness is 0, 2, 2, 2.
    assert scores(jobs, [0, 1, 2], [0, 1, 2, 3]) == {0: 3 - 1, 1: 2, 2: 0}


def test_the_three_cases_are_told_apart():
    rising = Deadlines(p=[1, 2, 4], d=[1, 3, 9], deadline=[5, 6, 9])
    falling = Deadlines(p=[4, 2, 1], d=[1, 3, 9], deadline=[9, 6, 9])
    both = Deadlines(p=[1, 2, 4, 1], d=[1, 3, 5, 6], deadline=[5, 6, 9, 8])
    assert [is_case_1(x) for x in (rising, falling, both)] == [True, False, False]
    assert [is_case_2(x) for x in (rising, falling, both)] == [False, True, False]
    assert [case_3_split(x) for x in (falling, both)] == [None, 2]


def test_the_generator_of_case_3_leaves_both_other_cases():
    instances = sample("deadlines", 200, [7], assume=["huo-case-3", "equal-weights"])
    mixed = [x for x in instances if not is_case_1(x) and not is_case_2(x)]
    assert sum(bool(optimum) for optimum in optima(mixed)) > 60


def test_algorithm_3_gives_up_a_first_part_job_for_a_shorter_one():
    # Moving the longest job, 2, would leave job 3 tardy too; moving job 1 saves both.
    jobs = Deadlines(p=[2, 3, 5, 2], d=[2, 5, 9, 6], deadline=[3, 12, 12, 12])
    assert solve(jobs, "huo-algorithm-3").value == brute_force(jobs) == 1


@pytest.mark.parametrize("variant", ["P1", "P5"])
def test_lemmas_2_and_3(variant):
    for jobs in sample("bicriteria", 120, range(1, 6), NARROW, [variant]):
        optimum = brute_force(jobs)
        assert count_by_search(jobs, exact).value == optimum
        if optimum is not None and min(jobs.w) > 0:
            longer = exhaustive(hierarchical_form(jobs)).answer
            assert jobs.cost([job for job in longer if job != jobs.size]) == optimum


def test_a_special_case_must_hold_at_every_bound():
    assert (
        solve(recorded_cases()["hlz-bisection-reading"], "huo-algorithm-1").status == "unsupported"
    )


def test_the_front_is_every_undominated_pair():
    longest = 0
    for jobs in sample("bicriteria", 90, range(7)):
        pairs = set(map(jobs.criteria, every_answer(jobs)))
        expected = [
            x
            for x in sorted(pairs)
            if not any(y != x and y[0] <= x[0] and y[1] <= x[1] for y in pairs)
        ]
        found = front(jobs)
        assert found.status == "optimal"
        assert [(x.tardy, x.tardiness) for x in found.points] == expected
        assert [jobs.criteria(x.sequence) for x in found.points] == expected
        longest = max(longest, len(expected))
    assert longest >= 3

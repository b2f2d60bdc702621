"""Lemmas: true of some optimal schedule, and refuted only by trying them all."""

from fractions import Fraction

import pytest
from support import EXAMPLES

from schedcheck import check, cross_check, save
from schedcheck.problems import BatchDelivery, InputError, TardyJobs
from schedcheck.problems.names import PROBLEMS
from schedcheck.runtime.limits import Settings
from schedcheck.verify import assert_holds_on, assert_lemma
from schedcheck.verify.campaigns.tally import Tally
from schedcheck.verify.counterexample import Counterexample
from schedcheck.verify.cross_check.examination import Examination
from schedcheck.verify.lemmas import published
from schedcheck.verify.stored import stored_result

CLAIMS = EXAMPLES / "claims.py"


def shortest_first(p, sequence):
    return p[sequence[0]] == min(p)


def test_a_true_lemma_holds():
    assert_lemma(f"{CLAIMS}:on_time_jobs_by_due_date", "tardy-jobs", instances=150)


def test_one_optimal_schedule_in_5040_is_enough():
    alike = TardyJobs(p=[1] * 7, d=[9] * 7, w=[1] * 7)
    assert_holds_on(lambda sequence: sequence == [6, 5, 4, 3, 2, 1, 0], alike, "lemma")


def test_a_field_that_the_lemma_does_not_name_still_varies():
    example = check(shortest_first, "1||sum w_j C_j", "lemma", instances=200).counterexample
    assert sorted(zip(example.instance.p, example.instance.w, strict=True)) == [(1, 1), (2, 3)]


def test_a_counterexample_lists_every_optimal_schedule_wherever_it_goes(tmp_path):
    def longest_alone(p, machines):
        return [p.index(max(p))] in machines

    store = tmp_path / "run.db"
    options = {"instances": 200, "store": store, "workers": 2}
    result = check(longest_alone, "P2||Cmax", "lemma", **options)
    example = result.counterexample
    assert (result.verdict, example.kind, example.instance.p) == ("violated", "lemma", (1,) * 4)
    # Any order of the four jobs, cut in the middle.
    assert len(example.optimal_schedules) == len(example.to_json()["optimal_schedules"]) == 24
    assert stored_result(store).counterexample == example
    save(result, tmp_path / "lemma.tex")
    assert "All 24 optimal schedules" in (tmp_path / "lemma.tex").read_text()


def test_start_times_are_tried_where_jobs_may_wait():
    # Back to back, the first job may end anywhere from 7 to 10 at the same cost.
    pair = {"problem": "1||sum E_j + T_j", "jobs": [{"p": 3, "d": 10}] * 2}
    assert_holds_on(lambda C: min(C) == 8, pair, "lemma")
    with pytest.raises(AssertionError, match="violated"):
        assert_holds_on(lambda C: min(C) == 6, pair, "lemma")


def test_a_lemma_is_undecided_where_not_every_schedule_can_be_tried():
    free = {"problem": "1||sum a_j E_j + w_j T_j", "jobs": [{"p": 1, "d": 1, "a": 1, "w": 0}]}
    with pytest.raises(AssertionError, match=r"undecided.*without end"):
        assert_holds_on(lambda start: start[0] == 1000, free, "lemma")


@pytest.mark.parametrize(
    ("lemma", "options", "words"),
    [
        (lambda p: True, {}, "give it the parameter sequence"),
        (lambda sequence: sequence, {}, "let it return True or False"),
        (lambda sequence: sequence[9] == 0, {}, "raised IndexError"),
        (shortest_first, {"time": "n"}, "no running time"),
        ("moore-hodgson", {}, "a lemma is a Python function"),
    ],
)
def test_a_lemma_that_cannot_be_asked_is_bad_input(lemma, options, words):
    with pytest.raises(InputError, match=words):
        check(lemma, "tardy-jobs", "lemma", instances=20, **options)


def test_verify_checks_the_papers_lemmas():
    names = [x.name for problem in PROBLEMS.values() for x in published.lemmas_of(problem)]
    checks = cross_check(method=names, count=15).checks
    assert {x.method: x.verdict for x in checks} == dict.fromkeys(names, "holds")
    assert len(names) == 9


BATCHED = {"d": [5, 3, 9], "C": [2, 2, 4], "batches": [[0, 1], [2]]}
FAMILIES = {"d": [9, 9, 9], "C": [1, 2, 3], "family": [0, 1, 0], "sequence": [0, 1, 2]}


@pytest.mark.parametrize(
    ("lemma", "schedule"),
    [
        (published.on_time_jobs_first_by_due_date, {"d": [0, 2], "C": [1, 2], "sequence": [0, 1]}),
        (published.on_time_jobs_first_by_due_date, {"d": [3, 2], "C": [1, 2], "sequence": [0, 1]}),
        (published.erel_ghosh_observation_1, FAMILIES),
        (published.rote_woeginger_observation_3_1, FAMILIES | {"p": [1, 1, 1]}),
        (
            published.rote_woeginger_observation_3_1,
            {"p": [2, 1], "d": [2, 2], "C": [2, 3], "family": [0, 0], "sequence": [0, 1]},
        ),
        (published.steiner_zhang_2_1, BATCHED),
        (published.steiner_zhang_2_2, BATCHED | {"d": [1, 3, 9]}),
        (published.steiner_zhang_2_3, BATCHED | {"d": [8, 8, 4]}),
        (published.steiner_zhang_2_4, BATCHED),
        (published.steiner_zhang_2_1_to_2_4, BATCHED | {"d": [3, 5, 9]}),
        (
            published.kianfar_normal_form,
            {
                "p": [1, 2, 1],
                "w": [1, 1, 1],
                "d1": 0,
                "d2": 9,
                "C": [1, 3, 4],
                "sequence": [0, 1, 2],
            },
        ),
    ],
)
def test_each_papers_lemma_is_false_of_a_schedule_without_its_property(lemma, schedule):
    assert lemma(**schedule) is False


def test_verify_refutes_a_planted_lemma():
    lemma = published.Lemma.of(
        "batch-delivery", "one", "one batch", lambda batches: len(batches) == 1
    )
    instance, tally = BatchDelivery(p=[1, 1], d=[1, 2], w=[5, 5], setup=0, delivery_cost=1), Tally()
    Examination(instance, Settings(), tally).examine([], [lemma], Fraction(1))
    example = Counterexample.from_json(tally.peaks["violated", "batch-delivery", "one"][1])
    assert example.optimal_schedules == ([[0], [1]],)

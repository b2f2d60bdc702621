"""Three-field notation, and the instances of its problems."""

import pickle

import pytest
from plain_schedules import combinations

from schedcheck import generate
from schedcheck.oracle.batches import optima
from schedcheck.problems import InfeasibleAnswerError, InputError, Timed, from_json
from schedcheck.problems.names import problem_named


@pytest.mark.parametrize(
    ("spelled", "name"),
    [
        ("1 | prec, r_j | ΣwⱼTⱼ", "1|r_j,prec|sum w_j T_j"),
        (r"$1 \mid r_{j} \mid \sum_{j=1}^n w_j C_j$", "1|r_j|sum w_j C_j"),
        ("1|ri|SUM(wiCi)", "1|r_j|sum w_j C_j"),
        ("Pm||C_{max}", "P||Cmax"),
        (r"p2||C_\max", "P2||Cmax"),
        ("R_m|rj|∑Fj", "R|r_j|sum F_j"),
        ("1|d̄_j|Σ C_j", "1|deadline|sum C_j"),
        (r"1|\bar{d}_j|\sum w_jU_j", "deadlines"),
        ("1||sum wU", "tardy-jobs"),
        ("1|dj=d|sum(Ej+Tj)", "1|d_j=d|sum E_j + T_j"),
        ("1|s_{ij},p_j=p|max wT", "1|s_ij,p_j=p|max w_j T_j"),
        ("1|pi=1, nr-a|Lmax", "1|nr-a,p_j=1|Lmax"),
        ("1||sum (a_j E_j + w_j T_j)", "1||sum a_j E_j + w_j T_j"),
    ],
)
def test_spellings(spelled, name):
    assert problem_named(spelled).name == name
    assert problem_named(spelled) is problem_named(name)


@pytest.mark.parametrize(
    ("notation", "named"),
    [
        ("F2||Cmax", "flow shops"),
        ("Jm||Cmax", "job shops"),
        ("Q||Cmax", "uniform speeds"),
        ("1|pmtn,r_j|sum C_j", "preemption"),
        ("P|s_ij|Cmax", "one machine only"),
        ("1|q_j|Lmax", "Cmax only"),
        ("1|rej,prec|Cmax", "together with prec"),
        ("1|rej|Lmax", "Lmax"),
        ("1|nr-a,s_ij|Cmax", "together with s_ij"),
        ("1|batch|Cmax", "'batch'"),
        ("1||sum C_j^2", "@problem"),
        ("P0||Cmax", "α"),
        ("1|Cmax", "three fields"),
        ("mine.py:late_work", "only --problem"),
    ],
)
def test_refusals_name_the_part(notation, named):
    with pytest.raises(InputError, match=named):
        problem_named(notation)


@pytest.mark.parametrize("notation", combinations(32, seed=1))
def test_instances_survive_json_and_pickle_and_are_mostly_feasible(notation):
    instances = [generate(notation, 4, seed) for seed in range(10)]
    assert [from_json(x.to_json()) for x in instances] == instances
    assert pickle.loads(pickle.dumps(instances)) == instances
    assert sum(value is not None for value in optima(instances)) >= 6
    for instance in instances:
        assert instance.with_numbers(instance.numbers()) == instance
        assert all(simpler.size == 4 for simpler in instance.regroupings())
        assert instance.select([2, 0]).size == 2


def jobs(notation, *entries, **keys):
    return from_json({"problem": notation, "jobs": list(entries), **keys})


def test_a_cycle_names_its_jobs():
    a, b, c = ({"id": x, "p": 1, "after": [y]} for x, y in ("ab", "bc", "cb"))
    with pytest.raises(InputError, match=r"cycle, (b before c before b|c before b before c)"):
        jobs("1|prec|Cmax", a, b, c)


def test_a_number_that_is_both_a_position_and_an_id_is_refused():
    with pytest.raises(InputError, match='in quotes, as "1"'):
        jobs("1|prec|Cmax", {"id": 1, "p": 1}, {"id": 2, "p": 1}, {"id": 3, "p": 1, "after": [1]})


def test_a_setup_may_precede_the_release():
    instance = jobs(
        "1|r_j,s_ij|sum C_j", {"p": 1, "r": 0}, {"p": 2, "r": 6}, setups=[[1, 3], [9, 9]]
    )
    assert instance.cost([0, 1]) == 2 + 8


def test_given_start_times_are_judged():
    instance = jobs("1|r_j,nr-a|sum E_j + T_j", {"p": 2, "r": 1, "d": 9}, breaks=[[8, 12]])
    assert (instance.cost([0]), instance.cost(Timed([0], [1]))) == (1, 6)
    assert instance.answer_json([0]) == {"sequence": [0], "start": [6]}
    for start, reason in ((0, "before its release date 1"), (7, "overlaps a break")):
        with pytest.raises(InfeasibleAnswerError, match=reason):
            instance.cost(Timed([0], [start]))


def test_machines_that_wait_for_each_other():
    entries = [{"p": 1}, {"p": 1, "after": [2]}, {"p": 1}, {"p": 1, "after": [0]}]
    assert jobs("P2|prec|Cmax", *entries).cost([[0, 1], [3, 2]]) == 4
    with pytest.raises(InfeasibleAnswerError, match="must wait"):
        jobs("P2|prec|Cmax", *entries).cost([[1, 0], [3, 2]])
    with pytest.raises(InfeasibleAnswerError, match="machine 2"):
        jobs("P2|prec|Cmax", *entries).cost([[0], [2], [1, 3]])


@pytest.mark.parametrize(
    ("notation", "value"), [("1|rej|sum U_j", "0.25"), ("1|rej|sum w_j T_j", "0.25")]
)
def test_decimals_keep_their_units(notation, value):
    instance = jobs(notation, {"p": 1.5, "d": 1, "e": 0.25}, {"p": 0.5, "d": 2, "e": 3})
    assert str(instance.in_user_units(optima([instance])[0])) == value


@pytest.mark.parametrize(
    ("breaks", "ends"),
    [
        ([[1, 9], [2, 3]], [11, 11]),  # one inside another
        ([[5, 6], [1, 4]], [8, 8]),  # the gap between them is too short
        ([[2, 4], [4, 6]], [2, 2]),
        ([[3, 5], [0, 4], [7, 8]], [7, 7]),
    ],
)
def test_breaks_in_any_order_and_overlapping(breaks, ends):
    instance = problem_named("1|nr-a|Cmax").instance(p=[2, 0], breaks=breaks)
    assert instance.schedule([0, 1]).end == ends

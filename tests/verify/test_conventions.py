"""Usual names, the readings of a result, and what carries them."""

import inspect
import runpy
import shutil
import sys
from pathlib import Path
from random import Random

import pytest

from schedcheck.problems import InputError
from schedcheck.problems.core.claim import Claim
from schedcheck.problems.names import problem_named
from schedcheck.verify import Command, assert_exact, assert_holds_on, check, hunt
from schedcheck.verify.search.misreading import refuse_misreading
from schedcheck.verify.search.space import Space
from schedcheck.verify.targets.answers import UNREAD, TargetOutput, as_plain_data
from schedcheck.verify.targets.calling import arguments_for, by_signature, ready_call
from schedcheck.verify.targets.convention import Convention
from schedcheck.verify.targets.plain_numbers import result_of
from schedcheck.verify.targets.returns import read_as
from schedcheck.verify.targets.usual_names import vocabulary_of

PROGRAMS = Path(__file__).parent / "programs"
TARDY = problem_named("tardy-jobs")


def callee(function, problem):
    names = vocabulary_of(problem_named(problem))
    return by_signature(function, names, "f", lambda: ready_call("f", function, names))


@pytest.mark.parametrize(
    ("problem", "parameters", "fields"),
    [
        ("tardy-jobs", "processing_times, due_dates, weights", "p d w"),
        ("tardy-jobs", "procTimes, deadlines, profit_list, num_jobs, time=0", "p d w n"),
        ("deadlines", "durations, due, deadlines", "p d deadline"),
        ("P|r_j|Cmax", "release_dates, lengths, n_machines", "r p m"),
        ("knapsack", "W, wt, val, n", "capacity size value n"),
        ("knapsack", "profits, weights, capacity, epsilon=0.1", "value size capacity eps"),
    ],
)
def test_usual_names(problem, parameters, fields):
    filled = callee(eval(f"lambda {parameters}: 0"), problem).parameters
    assert [x.name for x in filled] == fields.split()


@pytest.mark.parametrize(
    ("problem", "parameters", "words"),
    [
        ("knapsack", "costs, capacity", "could mean size or value"),
        ("1|r_j|Cmax", "times", "could mean p or r"),
        ("tardy-jobs", "p, d, weights, profits", "like 'weights' would mean w"),
        ("tardy-jobs", "jobs", r"--call 'f\(list\(zip\(p, d, w\)\)\)'"),
    ],
)
def test_a_name_is_never_guessed(problem, parameters, words):
    with pytest.raises(InputError, match=words):
        callee(eval(f"lambda {parameters}: 0"), problem)


def test_the_draft_of_a_call_builds_the_authors_objects():
    names = vocabulary_of(problem_named("knapsack"))
    kind = runpy.run_path(PROGRAMS / "branch_and_bound.py")["Knapsack"]
    draft = ready_call("Knapsack.solve", kind.solve, names, kind)
    assert draft == "--call 'Knapsack(list(zip(size, value)), capacity).solve()'"


@pytest.mark.parametrize(
    ("returns", "one_based", "result", "cost"),
    [
        ("on-time", False, {2, 0}, 3),
        ("on-time", True, [3], 5),
        ("late", False, [1], 3),
        ("selection", False, [True, False, True], 3),
        ("selection", True, [0, 1, 0, 1], 3),
        ("late-flags", False, [0, 1, 0], 3),
        ("profit", False, 6, 3),
        ("_,profit,sequence", True, ("ok", 6, [1, 3, 2]), 3),
        ("position", False, [0, 2, 1], 3),
    ],
)
def test_a_result_is_read_as_described(returns, one_based, result, cost):
    jobs = TARDY.instance(p=[2, 2, 1], d=[2, 3, 3], w=[2, 3, 4])
    reply = read_as(result, Convention.of(None, returns, one_based), jobs)
    assert (reply.reported if reply.answer is None else jobs.cost(reply.answer)) == cost
    assert not reply.refuted


@pytest.mark.parametrize(
    ("text", "returns", "result"),
    [
        ("Enter n:\nBest of x1: 7\n0 1 1", "profit,selection", (7, [0, 1, 1])),
        ("2\n[0, 2]", "_,on-time", ([2], [0, 2])),
        ("", "on-time", []),
        ("5\n0 2\n\n1", "value,machines", (5, [[0, 2], [], [1]])),
        ("IMPOSSIBLE", "value", None),
    ],
)
def test_a_program_prints_plain_numbers(text, returns, result):
    jobs = TARDY.instance(p=[1, 1, 1], d=[1, 1, 1])
    assert result_of(text, returns.split(","), jobs) == result


def best(p, d, w):
    states = {0: (0, ())}
    for j in sorted(range(len(p)), key=d.__getitem__):
        for time, (profit, kept) in list(states.items()):
            if time + p[j] <= d[j] and states.get(time + p[j], (-1,))[0] < profit + w[j]:
                states[time + p[j]] = profit + w[j], (*kept, j)
    profit, kept = max(states.values())
    return profit, list(kept), [j for j in range(len(p)) if j not in kept]


class InThisProcess:
    """Stands in for a runner, so that many shapes cost no process each."""

    def __init__(self, shape, convention):
        self.shape, self.convention = shape, convention
        self.parameters = callee(best, "tardy-jobs").parameters

    def replies(self, cases, deadline):
        for jobs, _ in cases:
            result = self.shape(*best(**arguments_for(self.parameters, jobs, None)), jobs)
            yield TargetOutput(UNREAD, returned=as_plain_data(result, jobs.size))

    read = staticmethod(read_as)


def advice(shape, returns=None, claim="exact"):
    runner = InThisProcess(shape, Convention.of(None, returns))
    try:
        refuse_misreading(runner, Claim.parse(claim), Space(TARDY))
    except InputError as error:
        return str(error).partition("meant, give ")[2].partition(". ")[0]
    return ""


@pytest.mark.parametrize(
    ("shape", "flags"),
    [
        (lambda profit, kept, late, x: profit, "--returns profit"),
        (lambda profit, kept, late, x: set(kept), "--returns on-time"),
        (lambda profit, kept, late, x: kept[:2], "--returns on-time"),
        (lambda profit, kept, late, x: [j + 1 for j in kept], "--returns on-time --one-based"),
        (lambda profit, kept, late, x: [j + 1 for j in kept + late], "--one-based"),
        (
            lambda profit, kept, late, x: [int(j in kept) for j in range(x.size)],
            "--returns selection",
        ),
        (lambda profit, kept, late, x: (profit, kept + late), "--returns profit,sequence"),
        (lambda profit, kept, late, x: (profit, kept, 0.5), "--returns profit,on-time,_"),
        # These are faults, which no reading may excuse.
        (lambda profit, kept, late, x: late + kept, ""),
        (lambda profit, kept, late, x: (kept + late)[:-1], ""),
        (lambda profit, kept, late, x: [], ""),
        (lambda profit, kept, late, x: [0] * x.size, ""),
        (lambda profit, kept, late, x: sum(x.w) - profit + 1, ""),
        (lambda profit, kept, late, x: (sum(x.w) - profit + 1, kept + late), ""),
    ],
)
def test_a_misreading_gets_its_flags(shape, flags):
    assert advice(shape) == flags


def test_what_the_user_states_is_doubted_less():
    assert advice(lambda profit, kept, late, x: profit, "value") == ""
    assert advice(lambda profit, kept, late, x: list(range(x.size)), "on-time") == ""
    assert advice(lambda profit, kept, late, x: late, "on-time") == "--returns late"
    assert advice(lambda profit, kept, late, x: profit // 2, claim="lower-bound") == ""


def test_a_misreading_ends_the_run():
    with pytest.raises(InputError, match="give --returns profit"):
        check(f"{PROGRAMS}/on_time_profit.py:most_profit", TARDY, "exact", max_number=20)


def test_with_profit_a_ratio_is_about_the_profit():
    jobs = TARDY.instance(p=[1, 1], d=[1, 2], w=[3, 1])
    assert_holds_on(lambda p, d, w: 3, jobs, "ratio=4/3", returns="profit")
    with pytest.raises(AssertionError, match="the profit 3, and the best known is 4"):
        assert_holds_on(lambda p, d, w: 3, jobs, "ratio=5/4", returns="profit")


def test_a_store_a_worker_and_a_saved_test_carry_the_flags(tmp_path):
    shutil.copy(PROGRAMS / "tardiness.ipynb", tmp_path)
    call = "[j + 1 for j in mdd([{'time': x, \"due\": y} for x, y in zip(p, d)])['order']]"
    flags = {"call": call, "one_based": True, "store": tmp_path / "run.db", "max_number": 20}
    arguments = f"{tmp_path}/tardiness.ipynb", "1||sum T_j", "exact"
    result = check(*arguments, workers=2, out=tmp_path / "found", instances=2000, **flags)
    assert (result.verdict, result.counterexample.kind) == ("violated", "suboptimal")
    assert any("cell 3" in note for note in result.notes)
    (test,) = (x for name, x in runpy.run_path(result.saved[1]).items() if name[:5] == "test_")
    with pytest.raises(AssertionError, match="a better schedule exists"):
        test()
    with pytest.raises(InputError, match="call"):
        check(*arguments, **flags | {"call": f"list({call})"})


@pytest.mark.parametrize(
    ("problem", "key"), [("R||Cmax", "m"), ("knapsack", "capacity"), ("1|d_j=d|sum T_j", "d")]
)
def test_a_number_that_is_set_is_in_every_instance(problem, key):
    space, rng = Space(problem_named(problem), (f"{key}=5",), max_time=1), Random(0)
    values = [space.random_case(rng).instance.arguments()[key] for _ in range(20)]
    assert all(x == 5 or set(x) == {5} for x in values)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"settings": {"p": 3}}, "no single number"),
        ({"settings": {"m": 0}}, "m is 0"),
        ({"settings": {"m": 1.5}}, "whole number"),
        ({"returns": "proft"}, "profit"),
        ({"returns": "profit"}, "means nothing for P"),
        ({"call": "f(p"}, "no Python expression"),
        ({"layout": "n; p"}, "give --command"),
    ],
)
def test_flags_that_cannot_serve(keywords, words):
    with pytest.raises(InputError, match=words):
        check(lambda p, m: 0, "P||Cmax", "exact", **keywords)


@pytest.mark.parametrize("function", [hunt, assert_exact])
def test_the_keywords_are_those_of_check(function):
    def keywords(x):
        return [y for y in inspect.signature(x).parameters.values() if y.kind >= y.KEYWORD_ONLY]

    assert keywords(function) == keywords(check)
    assert all(f"\n{x.name} : " in function.__doc__ for x in keywords(check))
    with pytest.raises(TypeError, match="'instance'"):
        function("lpt", instance=3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("profit(p, d, w)", "--call itself fails, with TypeError"),
        ("profit(list(zip(p, d)))", "failed on all .* trial instances, first with ValueError"),
    ],
)
def test_a_slip_in_the_call_is_not_the_targets_fault(call, words):
    with pytest.raises(InputError, match=words):
        check(f"{PROGRAMS}/strict_profit.py", TARDY, "exact", call=call, max_number=10)


def test_a_program_that_is_kept_alive_may_print_several_lines():
    program = (
        "print('Ready')\n"
        "while p := list(map(int, input().split())):\n"
        "    order = sorted(range(len(p)), key=p.__getitem__)\n"
        "    print(sum(p[j] * (len(p) - k) for k, j in enumerate(order)))\n"
        "    print(*order, flush=True)"
    )
    command = Command([sys.executable, "-S", "-c", program], keep_alive=True)
    result = check(command, "1||sum C_j", "exact", layout="*p", instances=200)
    assert result.verdict == "holds"
    assert "Its output was read as --returns value,sequence." in result.notes


def test_code_for_sorted_input_is_told_the_flag():
    result = check(lambda p, d: range(len(p)), "1||Lmax", "exact", max_number=10)
    assert (result.verdict, "--assume due-date-order" in result.notes[0]) == ("violated", True)


def prints(p, d):
    print("Order:", *sorted(range(len(p)), key=d.__getitem__))


@pytest.mark.parametrize(
    ("target", "words"),
    [(prints, r"returns nothing, and prints 'Order: .*printed\("), (lambda p, d: d - p, "arrays")],
)
def test_a_function_that_cannot_answer_as_called_is_not_accused(target, words):
    with pytest.raises(InputError, match=words):
        check(target, "1||Lmax", "exact", max_number=10)


def test_what_a_function_prints_can_be_its_result():
    jobs = problem_named("1||Lmax").instance(p=[1, 1], d=[2, 1])
    assert_holds_on(prints, jobs, "exact", call="printed(prints, p, d)")

"""Right code is not accused, and a fault does not pass as slowness."""

import math
import os
import runpy
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from support import EXAMPLES, schedcheck

from schedcheck.problems import InputError
from schedcheck.problems.core.answers import SEQUENCE
from schedcheck.report.verdicts import check_blocks
from schedcheck.verify import Command, assert_holds_on, check
from schedcheck.verify.targets.answers import read_answer, without_noise

CASES = Path(__file__).parent / "cases"
CLAIMS = runpy.run_path(str(CASES / "sound.py"))["CLAIMS"]
DEAR = {"pool_spawn": 3, "pool_fork": 20, "cpsat_model": 100, "pulp_model": 30}


def checked(target, **options):
    return check(target, **{"problem": "tardy-jobs", "claim": "exact", "instances": 300, **options})


@pytest.fixture
def variant(tmp_path):
    """The path of Moore and Hodgson's algorithm, after some more lines."""

    def written(body, top=""):
        lines = "\n".join(f"    {line}" for line in body.split("\n"))
        right = (EXAMPLES / "moore_hodgson.py").read_text()
        text = f"import os, time\n{right}\n{top}\ndef f(p, d):\n{lines}\n    return mended(p, d)\n"
        (tmp_path / "mine.py").write_text(text)
        return f"{tmp_path}/mine.py:f"

    return written


@pytest.mark.parametrize("name", CLAIMS)
@pytest.mark.slow
def test_a_sound_target_holds(name):
    few = {"size": 3, "max_number": 10} if name == "pool_spawn" else {}
    options = {"instances": DEAR.get(name, 150), **few, **CLAIMS[name]}
    result = checked(f"{CASES}/sound.py:{name}", **options)
    assert (result.verdict, result.reason) == ("holds", "")


@pytest.mark.parametrize("method", ["fork", "forkserver"])
def test_a_function_object_may_hand_its_own_functions_to_a_pool(method):
    def late(job):
        return int(job[0] > job[1])

    def one_job(p, d):
        import multiprocessing

        with multiprocessing.get_context(method).Pool(1) as pool:
            return pool.map(late, zip(p, d, strict=True))[0]

    assert_holds_on(one_job, {"problem": "tardy-jobs", "jobs": [{"p": 2, "d": 1}]}, "exact")


@pytest.mark.parametrize(
    ("value", "scale", "expected"),
    [
        (1.0000000000000004, 1, 1),
        (-1e-12, 1, 0),
        (Decimal("6.9999999"), 1, 7),
        (3e-5, 10**9, 0),
        (2.5, 10**9, Fraction(5, 2)),
        (1.001, 10, Fraction(1001, 1000)),
        (1e15 + 1, 10**15, 10**15 + 1),
        (1 + Fraction(1, 10**20), 1, 1 + Fraction(1, 10**20)),
    ],
)
def test_only_rounding_noise_is_taken_off(value, scale, expected):
    assert without_noise(value, scale) == expected


def test_a_float_is_printed_as_a_float(variant):
    done = schedcheck(
        "check", variant("return 0.1, mended(p, d)"), "--problem=tardy-jobs", "--claim=exact"
    )
    assert (done.returncode, "it reported 0.1\n" in done.stdout) == (1, True), done.stdout


@pytest.mark.parametrize(
    "value",
    [
        (None, math.inf),
        (-math.inf, None),
        (np.inf, []),
        ([], None),
        [None, None],
        (False, None),
        ("infeasible", None),
        {"value": Decimal("Infinity"), "sequence": []},
        {"value": None, "sequence": []},
        {"status": "INFEASIBLE"},
        {"feasible": False},
        SimpleNamespace(value=None, sequence=None),
    ],
)
def test_the_ways_to_say_infeasible(value):
    assert read_answer(value, SEQUENCE, 2).infeasible


def test_half_a_pair_is_still_an_answer():
    assert read_answer((0, None), SEQUENCE, 2)[1:4] == (None, 0, False)
    assert read_answer((None, [1, 0]), SEQUENCE, 2)[1:4] == ([1, 0], None, False)


def test_an_assertion_on_the_input_names_its_flag():
    result = checked(f"{CASES}/sound.py:asserts_positive_due_dates", instances=2000)
    assert (result.verdict, result.counterexample.instance.d) == ("violated", (0,))
    assert "add --positive" in result.notes[0]


@pytest.mark.parametrize(
    ("body", "options", "flag"),
    [
        ("assert len(set(d)) == 1", {}, "--assume common-due-date"),
        ("1 / min(p)", {"edges": True}, "leave out --edges"),
        ("assert max(p) <= 10**6", {}, "--max-number 10000:"),
        ("return faulty(p, d)", {}, None),
        ("assert len(p) < 3", {}, None),
    ],
)
def test_a_flag_is_named_only_where_it_would_help(variant, body, options, flag):
    result = checked(variant(body), instances=2000, **options)
    assert result.verdict == "violated"
    assert flag in result.notes[0] if flag else not result.notes


@pytest.mark.skipif(not shutil.which("g++"), reason="needs a C++ compiler")
def test_a_program_with_int_is_led_to_its_two_preconditions(tmp_path):
    subprocess.run(["g++", "-o", tmp_path / "moore", CASES / "moore_int.cpp"], check=True)
    command = Command([tmp_path / "moore"], plain=True, keep_alive=True)
    assert "--assume unit-weights" in checked(command).notes[0]
    unweighted = checked(command, assume="unit-weights", instances=3000)
    assert unweighted.verdict == "violated"
    ceiling = int(unweighted.notes[0].partition("--max-number ")[2].partition(":")[0])
    result = checked(command, assume="unit-weights", max_number=ceiling, instances=3000)
    assert result.verdict == "holds"


@pytest.mark.parametrize("name", ["numpy_int32_raises", "overflow_in_exp"])
def test_an_overflow_is_a_crash(name):
    result = checked(f"{CASES}/faulty.py:{name}", instances=3000)
    assert (result.verdict, result.counterexample.kind) == ("violated", "crash")
    assert "OverflowError" in result.reason


def test_a_loop_that_never_ends_on_large_numbers_is_a_hang():
    result = checked(f"{CASES}/faulty.py:endless_bisection", call_limit=0.5)
    assert (result.verdict, result.counterexample.kind) == ("undecided", "hang")


@pytest.mark.parametrize("when", ["len(p) > 24", "len(p) == 2 and min(p) > 10**5"])
@pytest.mark.slow
def test_flat_steps_and_then_no_answer_is_a_hang(variant, when):
    result = checked(variant(f"if {when}: time.sleep(99)"), call_limit=0.5, instances=3000)
    assert (result.verdict, result.counterexample.kind) == ("undecided", "hang")


def test_a_lower_search_says_what_happened_and_where(variant):
    result = checked(variant("g = lambda t: t and g(t - 1); g(max(p))"))
    (obstacle,) = (x for x in result.coverage["obstacles"] if "RecursionError" in x["what"])
    lengths = [job["p"] for job in obstacle["instance"]["jobs"]]
    assert max(lengths) > 900
    assert any("RecursionError" in x and f"p = {lengths}" in x for x in result.notes)


def test_one_slow_call_does_not_end_the_run(variant, tmp_path):
    mark = str(tmp_path / "slept")
    body = f"if len(p) == 2 and not os.path.exists({mark!r}): open({mark!r}, 'w'); time.sleep(99)"
    result = checked(variant(body), call_limit=0.5)
    assert (result.verdict, result.decided) == ("holds", 300)
    assert "answered when tried again" in result.notes[-1]


def test_the_headline_counts_only_what_was_decided(variant):
    result = checked(variant("if len(p) > 3: raise NotImplementedError"))
    assert 0 < result.decided == 300 - result.undecided < 300
    assert f"in {result.decided} instances" in check_blocks(result)[0].text


def test_a_fault_that_needs_an_earlier_call_is_replayed(variant, tmp_path):
    target = variant("return seen.setdefault(len(p), mended(p, d))", top="seen = {}")
    result = checked(target, out=tmp_path / "found")
    example = result.counterexample
    assert (result.verdict, example.kind) == ("violated", "suboptimal")
    assert example.earlier_calls[0][0].size == example.instance.size
    assert_holds_on(target, example.instance, "exact")
    (saved_test,) = (x for name, x in runpy.run_path(result.saved[1]).items() if "test_" in name)
    with pytest.raises(AssertionError, match="a better schedule exists"):
        saved_test()


def test_a_wrong_answer_that_no_fresh_process_repeats_is_no_violation(variant, tmp_path):
    mark = str(tmp_path / "failed")
    body = f"if len(p) == 2 and not os.path.exists({mark!r}): open({mark!r}, 'w'); return [0]"
    result = checked(variant(body))
    assert (result.verdict, result.counterexample.confirmed) == ("undecided", False)


@pytest.mark.parametrize(
    ("problem", "assume", "words"),
    [
        ("tardy-jobs", ["proportional-weights"], "no processing time to vary.*without 'w'"),
        ("batch-delivery", ["max-weight", "weighted-tardy"], "leave no instance"),
    ],
)
def test_assumptions_that_leave_nothing_to_vary_are_refused(problem, assume, words):
    with pytest.raises(InputError, match=words):
        check(lambda p, d: 0, problem, "exact", assume=assume)


@pytest.mark.slow
def test_assumptions_that_leave_something_are_accepted():
    assume = ["equal-weights", "proportional-weights"]
    assert check("exact", "tardy-jobs", assume=assume, instances=20).verdict == "holds"


def test_a_counterexample_that_cannot_be_saved_is_still_returned(variant, tmp_path):
    (tmp_path / "file").write_text("")
    result = checked(variant("return faulty(p, d)"), out=tmp_path / "file" / "found")
    assert (result.verdict, result.saved) == ("violated", [])
    assert "not saved" in result.notes[-1]


SCRIPT = """
from dataclasses import dataclass
import helper
from schedcheck.verify import check

NAMES = {"p", "d", "w", "eps"}

@dataclass
class Plan:
    sequence: list

def f(p, d):
    if len(p) > 99 and "p" in NAMES:
        import rare
    return Plan(helper.mended(p, d))

print(check(f, "tardy-jobs", "exact", instances=20, store="run.db").verdict)
"""


def test_a_store_follows_the_code_of_a_function_object(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "rare.py").write_text("")
    shutil.copy(EXAMPLES / "moore_hodgson.py", tmp_path / "helper.py")

    def run(hash_seed):
        env = os.environ | {"PYTHONHASHSEED": hash_seed}
        done = subprocess.run(
            [sys.executable, "script.py"], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        return done.stdout + done.stderr

    assert run("1") == run("2") == "holds\n"
    for path in (tmp_path / "helper.py", tmp_path / "rare.py"):
        text = path.read_text()
        path.write_text(text + "mended = None\n")
        assert "its target's code" in run("1")
        path.write_text(text)


def test_a_store_that_was_begun_with_eps_1_goes_on_without_it(tmp_path):
    target = f"{CASES}/sound.py:fptas_asserts_eps_below_1"
    options = {"claim": "fptas", "store": tmp_path / "run.db"}
    checked(target, instances=20, **options)
    with closing(sqlite3.connect(tmp_path / "run.db")) as database, database:
        database.execute("""UPDATE facts SET value = replace(value, '"9/10"', '"1"')""")
    assert checked(target, instances=200, **options).verdict == "holds"


def test_the_shortest_run_still_decides_an_instance(variant):
    assert checked(variant("pass"), instances=None, time_limit=0.001).decided >= 1

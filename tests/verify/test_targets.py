"""Whatever a target takes, returns or does."""

import os
import shutil
import subprocess
import sys
from contextlib import closing
from fractions import Fraction

import numpy as np
import psutil
import pytest
from support import EXAMPLES, all_gone

from schedcheck.problems import InputError, Solution, generate
from schedcheck.verify import Command, check, solve
from schedcheck.verify.search.preparation import resolved
from schedcheck.verify.targets.idle_runners import new_runner
from schedcheck.verify.targets.kinds import Case
from schedcheck.verify.targets.runner import Limits

RIGHT = (EXAMPLES / "moore_hodgson.py").read_text()


@pytest.fixture
def checked(tmp_path):
    def run(body, **options):
        lines = "\n".join(f"    {line}" for line in body.split("\n"))
        (tmp_path / "models.py").write_text(
            f"import os, sys, time\n{RIGHT}\ndef f(p, d):\n{lines}\n    return mended(p, d)\n"
        )
        return check(
            f"{tmp_path}/models.py:f", "tardy-jobs", "exact", **{"instances": 600, **options}
        )

    return run


@pytest.mark.parametrize(
    "shape",
    [
        lambda x: np.array(x.answer),
        lambda x: (job for job in x.answer),
        lambda x: np.int64(x.value),
        lambda x: float(x.value),
        lambda x: (x.value, tuple(x.answer)),
        lambda x: (x.answer, x.value),
        lambda x: {"sequence": x.answer, "value": x.value},
        lambda x: Solution(x.answer),
        lambda x: x,
    ],
)
def test_every_form_of_answer(shape):
    assert (
        check(
            lambda instance: shape(solve(instance, "exact")), "tardy-jobs", "exact", instances=100
        ).verdict
        == "holds"
    )


def test_parameters_are_filled_by_name_and_the_rest_is_neutral():
    def batches(d, setup, p, /, eps: Fraction, unrelated=7):
        assert (type(eps), type(setup), unrelated) == (Fraction, int, 7)
        return [list(range(len(p))), []]

    def families(p, d, family, setup, eps):
        assert type(eps) is float
        assert sorted(set(family)) == list(range(len(setup)))
        return range(len(p))

    result = check(batches, "batch-delivery", "feasible", instances=700)
    assert result.verdict == "holds"
    assert set(result.coverage["assumptions"]) == {
        "unit-weights",
        "no-delivery-cost",
        "no-delivery-time",
        "weighted-tardy",
    }
    assert check(families, "family-setup", "feasible", instances=1500).verdict == "holds"


@pytest.mark.parametrize(
    ("body", "verdict", "kind", "words"),
    [
        (
            "if len(p) > 2: 1 / 0",
            "violated",
            "crash",
            "ZeroDivisionError: division by zero (models.py, line",
        ),
        ("if len(p) > 2: 2.0**9999", "violated", "crash", "OverflowError"),
        ("if len(p) > 2: sys.exit(4)", "violated", "exit", "SystemExit: 4"),
        ("if len(p) > 2: os._exit(5)", "violated", "exit", "exit code 5"),
        ("if len(p) > 2: os.abort()", "violated", "exit", "signal 6"),
        ("if len(p) > 2: return None", "violated", "false-infeasible", ""),
        ("if len(p) > 2: return {'status': 'unknown'}", "violated", "no-answer", "neither"),
        ("if len(p) > 2: return [0, 1]", "violated", "infeasible-answer", "job 2 is not scheduled"),
        ("if len(p) > 2: return -1", "violated", "too-good", ""),
        ("while len(p) == 3 and p[0] == p[1]: pass", "undecided", "hang", "within"),
        (
            "junk = []\nwhile len(p) == 3 and p[0] == p[1]: junk.append(bytearray(b'x') * 10**7)",
            "undecided",
            "memory",
            "200 MB",
        ),
    ],
)
@pytest.mark.slow
def test_a_failure_is_reported_for_what_it_is(checked, body, verdict, kind, words):
    result = checked(body, call_limit=5 if kind == "memory" else 0.6, memory_mb=200)
    assert (result.verdict, result.counterexample.kind, result.counterexample.instance.size) == (
        verdict,
        kind,
        3,
    )
    assert words in result.counterexample.reason


@pytest.mark.parametrize("body", ["while len(p) > 5: pass", "time.sleep(999)"])
@pytest.mark.slow
def test_a_hang_is_not_mistaken_for_slow_growth(checked, body):
    result = checked(body, call_limit=0.5)
    assert (result.verdict, result.counterexample.kind) == ("undecided", "hang")


def test_an_exponential_algorithm_is_kept_to_few_jobs(checked):
    result = checked(
        "import itertools\nfor order in itertools.permutations(p): pass", instances=200
    )
    assert (result.verdict, "jobs up to 8" in result.notes[0]) == ("holds", True)


def test_printing_and_changing_arguments_are_noted_and_harmless(checked):
    result = checked(
        "print('debug'); os.write(1, b'raw')\norder = mended(p, d); p.clear(); return order"
    )
    assert result.verdict == "holds"
    assert "changed its arguments (p)" in " ".join(result.notes)
    assert "printed" in " ".join(result.notes)


@pytest.mark.parametrize(
    "waste",
    [
        "[0] * sum(p)",
        "sum(range(sum(p)))",
        "import numpy; numpy.ones(sum(p))",
        "g = lambda t: t and g(t - 1); g(max(p))",
    ],
)
def test_a_pseudo_polynomial_algorithm_is_kept_to_small_numbers(checked, waste):
    result = checked(waste, instances=200, memory_mb=500)
    assert result.verdict == "holds"
    assert "times up to" in result.notes[0]


def test_a_failure_that_does_not_repeat_is_flaky(checked, tmp_path):
    mark = str(tmp_path / "failed")
    body = (
        f"if len(p) == 2 and not os.path.exists({mark!r}):\n    "
        f"open({mark!r}, 'w').close(); raise ValueError"
    )
    result = checked(body)
    assert (result.verdict, result.counterexample.kind) == ("undecided", "flaky")


def test_a_wrong_answer_that_comes_and_goes_is_flaky_and_violated(checked):
    result = checked("if os.urandom(1)[0] < 90: return faulty(p, d)", instances=5000)
    assert (result.verdict, result.counterexample.kind) == ("violated", "flaky")


def test_no_process_is_left_behind(checked, tmp_path):
    record = str(tmp_path / "pids")
    body = (
        "import subprocess\nif not hasattr(f, 'started'):\n"
        "    f.started = [subprocess.Popen(['sleep', '300'], "
        "start_new_session=x) for x in (False, True)]\n"
        f"    print(os.getpid(), *(x.pid for x in f.started), file=open({record!r}, 'a'))"
    )
    assert checked(body).verdict == "holds"
    pids = list(map(int, (tmp_path / "pids").read_text().split()))
    assert all_gone([psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)])


PROGRAM = f"""{RIGHT}
import json, sys
for line in sys.stdin:
    jobs = json.loads(line)["jobs"]
    print("thinking...")
    order = globals()[sys.argv[1]]([job["p"] for job in jobs], [job["d"] for job in jobs])
    print(json.dumps({{"sequence": order}}), flush=True)
"""


@pytest.mark.parametrize("keep_alive", [False, True])
@pytest.mark.parametrize(
    ("function", "verdict"), [("mended", "holds"), ("faulty", "violated"), ("absent", "violated")]
)
@pytest.mark.slow
def test_any_program(tmp_path, keep_alive, function, verdict):
    (tmp_path / "program.py").write_text(PROGRAM)
    command = Command([sys.executable, "-S", tmp_path / "program.py", function], keep_alive)
    count = 80 if function == "mended" else 1000  # a violation ends the run sooner
    result = check(command, "tardy-jobs", "exact", assume="unit-weights", instances=count)
    assert result.verdict == verdict
    assert function != "mended" or "thinking" in result.notes[-1]
    assert function != "absent" or "KeyError" in result.reason


@pytest.mark.parametrize(
    ("command", "words"),
    [("./nowhere", "cannot be started"), ("echo hello; rm x", "printed 'hello; rm x'")],
)
def test_a_command_that_cannot_serve(command, words):
    with pytest.raises(InputError, match=words):
        check(Command(command), "tardy-jobs", "exact", instances=5)


@pytest.mark.skipif(not shutil.which("g++"), reason="needs a C++ compiler")
def test_the_cpp_example(tmp_path):
    subprocess.run(["g++", "-o", tmp_path / "moore", EXAMPLES / "moore_hodgson.cpp"], check=True)
    command = Command("./moore", keep_alive=True, plain=True, folder=os.fspath(tmp_path))
    assert (
        check(command, "tardy-jobs", "exact", assume="unit-weights", instances=3000).verdict
        == "holds"
    )
    assert (
        check(command, "tardy-jobs", "exact", instances=3000).verdict == "violated"
    )  # with weights


def test_describing_a_crash_is_not_counted_as_the_targets_work():
    jobs = generate("tardy-jobs", 3)
    target, _ = resolved(lambda p, d: min([]), jobs.definition)
    with closing(new_runner(target, Limits(5, 500))) as runner:
        effort = runner.measure(Case(jobs, None), 10**6)
    assert (effort.state, effort.lines < 500) == ("crash", True)

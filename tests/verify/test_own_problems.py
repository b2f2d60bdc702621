"""A problem of one's own, through every command."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
from support import EXAMPLES, as_json, schedcheck

from schedcheck import check, problem, solve
from schedcheck.problems import InfeasibleAnswerError, InputError, Timed, from_json

PROBLEMS = {
    "late_work": "late_work",
    "two_agents": "two_agents",
    "deterioration": "deteriorating",
    "learning": "learning",
    "quadratic_tardiness": "quadratic_tardiness",
}
LATE_WORK = EXAMPLES / "problems" / "late_work.py"
NAMED = ("--problem", f"{LATE_WORK}:late_work")


@pytest.mark.parametrize(("file", "name"), PROBLEMS.items())
def test_the_examples(file, name):
    path = EXAMPLES / "problems" / f"{file}.py"
    assert check(f"{path}:right", f"{path}:{name}", "exact", instances=120).verdict == "holds"
    found = check(f"{path}:faulty", f"{path}:{name}", "exact", instances=2000)
    assert found.verdict == "violated"
    assert found.counterexample.instance.size <= 3


def test_workers_a_store_and_a_saved_test(tmp_path):
    (tmp_path / "mine.py").write_text("print('loading')\n" + LATE_WORK.read_text())
    command = ["check", "mine.py:faulty", "--problem", "mine.py:late_work", "--claim", "exact"]
    command += ["--store", "run.db"]
    found = as_json(*command, "--workers", 2, "--out", "found", code=1, cwd=tmp_path)
    assert as_json(*command, code=1, cwd=tmp_path)["counterexample"] == found["counterexample"]
    saved = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "found"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert "the claim exact is violated" in saved.stdout
    timed = schedcheck("report", "run.db", "--problem", "mine.py:late_work", cwd=tmp_path)
    assert "penalty" in timed.stdout
    # Without the flag the store is shown too, and no code is run for it.
    (tmp_path / "mine.py").write_text("raise SystemExit('imported')")
    assert (
        as_json("report", "run.db", code=1, cwd=tmp_path)["counterexample"]
        == found["counterexample"]
    )
    assert "Optimal" in schedcheck("report", "run.db", "--html", "r.html", cwd=tmp_path).stdout


def test_a_store_refuses_a_changed_definition(tmp_path):
    (tmp_path / "mine.py").write_text(LATE_WORK.read_text())
    command = ["check", f"{LATE_WORK}:right", "--problem", "mine.py:late_work", "--claim", "exact"]
    command += ["--instances", 20, "--store", "run.db"]
    assert schedcheck(*command, cwd=tmp_path).returncode == 0
    (tmp_path / "mine.py").write_text(LATE_WORK.read_text().replace("min(p,", "max(p,"))
    assert "problem's code" in schedcheck(*command, cwd=tmp_path).stderr


def test_a_file_never_names_code(tmp_path):
    (tmp_path / "evil.py").write_text("open('ran', 'w')")
    (tmp_path / "x.json").write_text(json.dumps({"problem": "evil.py:f", "jobs": [{"p": 1}]}))
    done = schedcheck("solve", "x.json", cwd=tmp_path)
    assert done.returncode == 2
    assert not (tmp_path / "ran").exists()


def test_decimals_are_the_users_own_numbers(tmp_path):
    jobs = [{"p": 2.5, "r": 1, "d": 0.5, "w": 3}]
    (tmp_path / "x.json").write_text(json.dumps({"jobs": jobs}))
    assert as_json("solve", tmp_path / "x.json", *NAMED, "--time-limit", 60)["value"] == 7.5
    grace = problem("1||sum")(lambda C, d: max(0, C - d - 1) ** 2)
    assert solve(from_json({"jobs": [{"p": 2.5, "d": 1}]}, grace)).value == Fraction(1, 4)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return w // (C - 3)", ["line 5", "ZeroDivisionError", "C = 3", '"jobs"']),
        ("return 'late'", ["returned 'late'"]),
        ("return w * C / 3", ["Fraction(a, b)"]),
        ("return C + random.randrange(10**6)", ["does not repeat"]),
    ],
)
def test_a_faulty_definition_is_never_the_targets_fault(tmp_path, body, words):
    (tmp_path / "mine.py").write_text(
        f"import random\nfrom schedcheck import problem\n@problem('1||sum')\n"
        f"def cost(C, w):\n    {body}\ndef spt(p, w):\n    return list(range(len(p)))\n"
    )
    done = schedcheck(
        "check", "mine.py:spt", "--problem", "mine.py:cost", "--claim", "feasible", cwd=tmp_path
    )
    assert done.returncode == 2
    assert all(word in done.stderr for word in ["the definition of cost (mine.py", *words])


@pytest.mark.parametrize(
    ("notation", "options", "function", "remedy"),
    [
        ("1||sum", {}, lambda C, r: C - r, "add r_j to β"),
        ("1||sum", {}, lambda C, b: C * b, "declare it"),
        ("1||sum w_j C_j", {}, lambda C: C, "write sum or max"),
        ("1||sum", {"jobs": {"b": "speed"}}, lambda C, b: C, "or a range"),
        ("1||sum", {"jobs": {"C": "date"}}, lambda C: C, "rename it"),
        ("1||sum", {"length": lambda C: C}, lambda C: C, "length has the parameter 'C'"),
    ],
)
def test_mistakes_in_a_definition(notation, options, function, remedy):
    with pytest.raises(InputError, match=remedy):
        problem(notation, **options)(function)


def test_fields_may_bear_the_names_of_an_instances_attributes():
    @problem("1||sum", jobs={"size": "weight", "cost": range(3)}, instance={"d": "date"})
    def bulky(*, C, size, cost, d, grace=1):
        return size * cost * (d + grace < C)

    instance = bulky.instance(p=[2, 2], size=[5, 7], cost=[2, 1], d=1)
    assert (instance.size, solve(instance).value) == (2, 7)
    assert from_json(instance.to_json(), bulky) == instance


def test_waiting_is_no_gain_unless_the_definition_allows_it():
    early = problem("1||sum")(lambda C, d: abs(C - d)).instance(p=[1], d=[4])
    assert early.cost(Timed([0], [0])) == 3
    with pytest.raises(InfeasibleAnswerError, match="waiting=True"):
        early.cost(Timed([0], [3]))


def test_negative_values_have_no_ratio_and_no_bound_of_zero():
    def by_due_date(p, d):
        return sorted(range(len(d)), key=d.__getitem__)

    lateness = problem("1||max")(lambda C, d: C - d)
    assert check(by_due_date, lateness, "exact", instances=200).verdict == "holds"
    for signed in (lateness, "1||Lmax"):
        with pytest.raises(InputError, match="claimed only of values"):
            check(by_due_date, signed, "ratio=2", instances=2000)


def test_a_float_that_rounds_a_fraction_is_right():
    def mean_flow(p):
        ends = [sum(sorted(p)[: k + 1]) for k in range(len(p))]
        return sum(ends) / len(p)

    mean = problem("1||sum")(lambda C, n: Fraction(C, n))
    assert check(mean_flow, mean, "exact", instances=200).verdict == "holds"


def test_a_namesake_of_a_built_in_problem_is_kept_apart():
    @problem("1||sum")
    def deadlines(C, d, w, deadline):
        return None if deadline < C else w * (d < C)

    assert deadlines.name == "own-deadlines"
    assert solve(deadlines.instance(p=[2], d=[0], deadline=[1])).status == "infeasible"

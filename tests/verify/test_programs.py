"""Twenty programs as their authors might write them, each checked from flags alone."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, brute_force

from schedcheck.verify import Command, check

PROGRAMS = Path(__file__).parent / "programs"
TARDY = "1||sum w_j U_j"


def python(file, keep_alive=False):
    return Command([sys.executable, "-S", file], keep_alive, folder=str(PROGRAMS))


# fmt: off
RIGHT = {
    "usual names, input": ("knapsack_table.py:knapsack", "knapsack", "exact", {}),
    "profit": ("on_time_profit.py:most_profit", TARDY, "exact", {"returns": "profit"}),
    "set": ("moore_set.py:on_time", TARDY, "exact", {"returns": "on-time"}),
    "class, pair, vector": ("branch_and_bound.py", "knapsack", "exact", {
        "call": "Knapsack(list(zip(value, size)), capacity).solve()",
        "returns": "profit,selection"}),
    "objects, field": ("smith_objects.py", "1||sum w_j C_j", "exact", {
        "call": "plan([Job(j, p[j], w[j]) for j in range(n)]).order"}),
    "experiment, assignment": ("lpt_assignment.py:lpt", "P||Cmax", "ratio=4/3-1/(3*m)", {
        "returns": "value,assignment", "one_based": True}),
    "scheme for the profit": ("scaled_profits.py:scheme", TARDY, "fptas", {
        "returns": "profit,on-time,_"}),
    "package": ("planner/rules.py:by_release", "1|r_j|Cmax", "exact", {"one_based": True}),
    "notebook": ("jackson.ipynb:edd", "1||Lmax", "exact", {}),
    "program": (python(EXAMPLES / "programs" / "knapsack.py"), "knapsack", "exact", {
        "layout": "n capacity; *value; *size", "returns": "profit,selection"}),
}
# With the kind of failure, and the fewest jobs on which the fault can show.
FAULTY = {
    "usual names": ("knapsack_upwards.py:best_value", "knapsack", "exact", {}, "too-good", 1),
    "tuples, profit": ("strict_profit.py", TARDY, "exact", {
        "call": "profit(list(zip(p, d, w)))", "returns": "profit"}, "suboptimal", 1),
    "set from 1": ("unsorted_set.py:accepted", TARDY, "exact", {
        "returns": "on-time", "one_based": True}, "infeasible-answer", 2),
    "vector": ("density_greedy.py:greedy", "knapsack", "ratio=2", {
        "returns": "selection"}, "ratio", 2),
    "objects": ("slack_objects.py", "1||Lmax", "exact", {
        "call": "[x.name for x in schedule(map(Task, range(n), p, d))]"}, "suboptimal", 2),
    "class, data file": ("list_scheduling.py:Scheduler.assign", "P||Cmax", "ratio=4/3", {
        "settings": {"m": 2}}, "ratio", 3),
    "start times": ("early_starts.py:start_times", "1|r_j|Cmax", "exact", {
        "returns": "start"}, "infeasible-answer", 2),
    "package": ("planner/weighted.py:smith", "1||sum w_j C_j", "exact", {}, "suboptimal", 2),
    "notebook, dicts": ("tardiness.ipynb", "1||sum T_j", "exact", {
        "call": "mdd([{'time': x, 'due': y} for x, y in zip(p, d)])['order']"}, "suboptimal", 3),
    "program": (python("drops_newest.py", keep_alive=True), TARDY, "exact", {
        "layout": "n; j p d", "returns": "profit,on-time", "one_based": True}, "suboptimal", 3),
}
# fmt: on
QUICK = {"max_number": 100, "fresh": True}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(PROGRAMS, tmp_path / "programs"))


@pytest.mark.parametrize("shape", RIGHT)
def test_a_right_program_holds(shape):
    target, problem, claim, flags = RIGHT[shape]
    count = 30 if isinstance(target, Command) else 150
    result = check(target, problem, claim, instances=count, **QUICK, **flags)
    assert (result.verdict, result.decided) == ("holds", count)
    assert not Path("results.txt").exists()


@pytest.mark.parametrize("shape", FAULTY)
def test_a_faulty_program_is_refuted(shape):
    target, problem, claim, flags, kind, size = FAULTY[shape]
    result = check(target, problem, claim, instances=3000, **QUICK, **flags)
    found = result.counterexample
    assert (result.verdict, found.kind, found.instance.size) == ("violated", kind, size)
    assert found.better_value == brute_force(found.instance) if "P" not in problem else found.ratio


@pytest.mark.skipif(not shutil.which("g++"), reason="needs a C++ compiler")
def test_the_cpp_example():
    subprocess.run(["g++", "-o", "lpt", EXAMPLES / "programs" / "lpt.cpp"], check=True)
    flags = {"layout": "n m; *p", "returns": "value,assignment", "one_based": True}
    assert check(Command("./lpt"), "P||Cmax", "ratio=4/3", instances=50, **flags).verdict == "holds"

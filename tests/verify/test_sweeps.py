"""Sweeps judge in arrays, and must say just what trials one by one would."""

from itertools import islice, permutations
from pathlib import Path

import numpy as np
import pytest

from schedcheck import check
from schedcheck.oracle.columns import ColumnBatch
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.verify import checking
from schedcheck.verify.search.phases import random_cases
from schedcheck.verify.search.space import QuickRandom, Space
from schedcheck.verify.search.sweep_arrays import Sweep

MOORE = Path(__file__).parents[2] / "examples" / "moore_hodgson.py"
# The ordinary chunks make 2,000 calls and a few more, so this call falls in the first sweep.
LATE = """
import os, time
calls = 0

def target(p, d):
    global calls
    calls += 1
    if {condition}:
        {action}
    return mended(p, d)
"""


def swept(tmp_path, action, condition="calls > 2300", instances=3000):
    (tmp_path / "mine.py").write_text(
        MOORE.read_text() + LATE.format(condition=condition, action=action)
    )
    return check(
        f"{tmp_path}/mine.py:target",
        "tardy-jobs",
        "exact",
        size=5,
        instances=instances,
        call_limit=0.5,
    )


@pytest.mark.parametrize("edges", [False, True])
@pytest.mark.parametrize("name", ["tardy-jobs", "1||sum U_j", "1||Lmax", "1||sum w_j Y_j"])
def test_arrays_agree_with_trying_every_order(name, edges):
    space, rng = Space(chosen_problem(name), edges=edges), QuickRandom(name)
    sweep = Sweep(rng, space, list(islice(random_cases(rng, space, 4), 10)), 60, 60)
    instances = [case.instance for case in sweep.cases]
    assert all(x == x.changed() and space.contains(x) for x in instances)
    assert len(set(instances)) > 50
    batch = ColumnBatch(max(instances, key=lambda x: x.magnitude), sweep.columns)
    orders = list(permutations(range(4)))
    assert batch.optima().tolist() == [min(map(x.cost, orders)) for x in instances]
    given = [rng.choice(orders) for _ in instances]
    values = [x.cost(order) for x, order in zip(instances, given, strict=True)]
    assert batch.values(np.array(given).T).tolist() == values


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ("return faulty(p, d)", "suboptimal"),
        ("return [0] * 5", "infeasible-answer"),
        ("return mended(p, d), 6", "misreported"),
        ("raise KeyError", "crash"),
        ("os._exit(0)", "exit"),
    ],
)
def test_a_failure_in_a_sweep_is_reported(tmp_path, monkeypatch, action, kind):
    monkeypatch.setattr(checking, "conclude", lambda search, tally: None)
    monkeypatch.setattr("schedcheck.verify.search.phases.confirmed", lambda *given: given[2])
    result = swept(tmp_path, action)
    assert (result.verdict, result.counterexample.kind) == ("violated", kind)
    assert result.coverage["phases"]["sweep"] == result.instances - 2000 < 400


@pytest.mark.parametrize(
    ("action", "condition"),
    [("return tuple(mended(p, d))", "calls % 2"), ("time.sleep(60)", "calls == 2300")],
)
def test_a_sweep_takes_other_forms_of_answer_and_survives_a_stall(tmp_path, action, condition):
    result = swept(tmp_path, action, condition, instances=2700)
    assert (result.verdict, result.instances, result.undecided) == ("holds", 2700, 0)
    assert result.coverage["phases"]["sweep"] == 700

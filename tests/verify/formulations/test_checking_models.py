"""Models as targets, from end to end."""

import runpy
import signal
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from support import EXAMPLES, as_json, schedcheck

from schedcheck import check
from schedcheck.report.formulations import variable_blocks
from schedcheck.report.verdicts import check_blocks
from schedcheck.verify import assert_exact
from schedcheck.verify.formulations.formulation import Column, Linear
from schedcheck.verify.formulations.guard import GuardedSolver

BIG_M, MILPS = EXAMPLES / "models" / "big_m.py", Path(__file__).with_name("milps.py")
RELEASES = "1|r_j|sum w_j C_j"


def test_a_missing_constraint_is_shown_stored_and_saved(tmp_path):
    target = f"{BIG_M}:missing_constraint"
    flags = "--problem", RELEASES, "--claim", "exact", "--out", ".", "--store", "run.db"
    flags += "--size", 2, "--max-number", 10
    found = as_json("check", target, *flags, code=1, cwd=tmp_path)["counterexample"]
    assert found["kind"] == "model-too-loose"
    start, jobs = found["got"]["variables"], found["instance"]["jobs"]
    assert any(start[f"start_{j}"] < job["r"] for j, job in enumerate(jobs))
    assert "before_0_1" in schedcheck("report", "run.db", cwd=tmp_path).stdout
    (saved,) = tmp_path.glob("test_*.py")
    (test,) = (x for name, x in runpy.run_path(saved).items() if name.startswith("test_"))
    with pytest.raises(AssertionError, match="start_0"):
        test()


def test_a_small_big_m_cuts_off_a_schedule():
    result = check(f"{BIG_M}:small_big_m", RELEASES, "exact", instances=100, max_number=10)
    example = result.counterexample
    assert (example.kind, example.instance.size) == ("model-too-tight", 2)
    assert example.instance.cost(example.better) == example.better_value < example.got_value
    assert "Optimal, and cut off" in repr(check_blocks(result))


def test_the_mended_model_holds_with_its_gap():
    result = assert_exact(f"{BIG_M}:mended", RELEASES, instances=40, size=3, max_number=10)
    gaps = result.to_json()["relaxation"]
    assert (gaps["instances"], result.fragility) == (40, None)
    assert 0 < gaps["mean_gap"] < gaps["worst_gap"] < 1


def test_a_huge_big_m_is_fragile_and_not_wrong():
    options = {"instances": 15, "size": 3, "max_number": 10, "fresh": True}
    result = check(f"{MILPS}:huge_big_m", "1||sum w_j T_j", "exact", **options)
    assert result.verdict == "holds"
    assert result.fragility["slips"] == result.fragility["shown_right"] > 0
    assert "numerically fragile from numbers of" in check_blocks(result)[0].text


def test_workers_may_write_to_one_path(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    options = {"instances": 580, "size": 2, "max_number": 10, "workers": 2}
    result = check(f"{MILPS}:in_file", "knapsack", "exact", **options)
    assert (result.verdict, result.decided, result.fragility) == ("holds", 580, None)


def test_a_solver_that_dies_decides_nothing_and_is_replaced():
    class Fatal:
        def __reduce__(self):
            return signal.raise_signal, (signal.SIGTERM,)

    model = Linear([Column("x", 2, 5, True)], [], [(0, 3)], 1, False)
    with closing(GuardedSolver(10, 2000)) as solver:
        assert solver.solve(model._replace(rows=Fatal())).status == "unknown"
        assert solver.solve(model).value == 7


def test_a_large_solution_is_shown_without_its_zeros():
    caption, shown = variable_blocks({f"x{k}": Fraction(k == 70, 2) for k in range(100)})
    assert "every other variable is 0" in caption.text
    assert [grid.rows for grid in shown.grids] == [[["x70", Fraction(1, 2)]]]

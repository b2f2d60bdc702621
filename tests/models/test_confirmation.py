"""`solve` and `front` call nothing proven on one solver's word, and report a refuted solver."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import permutations

import pulp
import pytest
from typer import Typer
from typer.testing import CliRunner

from schedcheck.cli import solving
from schedcheck.models.methods import exported
from schedcheck.problems import Deadlines, InputError, Solution, TardyJobs, generate
from schedcheck.problems.core.solution import INFEASIBLE
from schedcheck.report.solutions import front_blocks, solve_headline
from schedcheck.runtime.limits import Settings
from schedcheck.solving.findings import Refutation
from schedcheck.solving.proving import prove
from schedcheck.solving.registry import _REGISTERED, _methods_of, method_named, methods_of
from schedcheck.solving.running import run
from schedcheck.verify import front, solve

HAS_CBC = not hasattr(pulp, "LpSolveStatus")  # PuLP 4 does not bring it
needs_cbc = pytest.mark.skipif(not HAS_CBC, reason="needs CBC")
PAIR = TardyJobs(p=[1, 1], d=[1, 1], w=[10, 11])  # [1, 0] costs 10, and [0, 1] costs 11
LARGE = generate("tardy-jobs", 40, 1)
BOTH_TARDY = TardyJobs(p=[99, 104], d=[92, 87])
ALIKE = TardyJobs(
    p=[18607, 18607, 18600, 18609, 18602, 18607], d=[37215, 55817, 18603, 37210, 18608, 74422]
)
# HiGHS is wrong on this one if its tolerance is as small as 10⁻⁹.
TOO_TIGHT = TardyJobs(
    p=[31160, 31160, 31157, 31161], d=[62319, 62320, 62321, 62316], w=[93, 44, 38, 54]
)
LONG_AND_LATE = TardyJobs(p=[442172887, 3, 2], d=[0, 53481846, 139897691], w=[21, 39, 100])
LONG_AND_ON_TIME = TardyJobs(p=[96428552, 7, 2], d=[96428564, 10, 4], w=[9, 3, 3])


@pytest.fixture
def methods(monkeypatch):
    """Leaves a problem only the named methods; a function or a Solution replaces a method's own."""

    def keep(*names, problem="tardy-jobs", **planted):
        table = methods_of(problem)
        for name, lie in planted.items():
            function = lie if callable(lie) else lambda jobs, lie=lie: lie
            monkeypatch.setitem(table, name, replace(table[name], function=function))
            monkeypatch.setitem(_REGISTERED, id(table[name]), table[name])  # so it is trusted
        for name in table.keys() - {"auto", *names, *planted}:
            monkeypatch.delitem(table, name)

    yield keep
    monkeypatch.undo()
    _methods_of.cache_clear()  # undoing restores the methods, but not their order


@pytest.mark.parametrize(
    ("jobs", "method", "solver", "optimum"),
    [
        (LONG_AND_LATE, "cpsat", "highs", 21),
        (LONG_AND_ON_TIME, "cpsat", "highs", 0),
        (ALIKE, "milp-compact", "highs", 2),
        (TOO_TIGHT, "milp", "highs", 92),
        pytest.param(BOTH_TARDY, "milp", "cbc", 2, marks=needs_cbc),
    ],
)
def test_the_settings_mend_the_cases_that_tripped_each_solver(jobs, method, solver, optimum):
    assert min(map(jobs.cost, permutations(range(jobs.size)))) == optimum
    assert (
        run(method_named("tardy-jobs", method), jobs, None, Settings(solver=solver)).value
        == optimum
    )
    result = solve(jobs, method, solver=solver)
    assert (result.status, result.value, result.refuted) == ("optimal", optimum, [])
    assert result.proof == [method, "exhaustive" if optimum else "trivial-bound"]


@pytest.mark.parametrize("time_limit", [None, 60])
@pytest.mark.parametrize(("lie", "claimed"), [(INFEASIBLE, None), (Solution([0, 1], 11, 11), 11)])
def test_a_refuted_solver_is_reported_with_the_better_schedule(methods, lie, claimed, time_limit):
    methods("exhaustive", milp=lie)
    result = solve(PAIR, "milp", time_limit=time_limit)
    assert (result.status, result.answer, result.proof) == ("optimal", [1, 0], ["exhaustive"])
    assert result.refuted == [Refutation("milp", "HiGHS", claimed, 10)]
    assert "refuted HiGHS" in solve_headline(result).text


def test_a_refuted_solver_exits_1_and_the_better_schedule_is_written(methods, tmp_path):
    methods("exact", cpsat=INFEASIBLE)
    (tmp_path / "in.json").write_text(json.dumps(PAIR.to_json()))
    app = Typer()
    app.command()(solving.solve)
    arguments = [str(tmp_path / "in.json"), "--method", "cpsat"]
    assert CliRunner().invoke(app, [*arguments, "-o", str(tmp_path / "out.json")]).exit_code == 1
    written = json.loads((tmp_path / "out.json").read_text())
    assert written["sequence"] == [1, 0]
    assert written["refuted"] == [
        {"method": "cpsat", "solver": "CP-SAT", "claimed": None, "value": 10}
    ]


def test_a_false_infeasible_falls_even_without_a_second_source(methods):
    methods(milp=INFEASIBLE)
    result = solve(PAIR, "milp")
    assert (result.status, result.proof, len(result.refuted)) == ("feasible", [], 1)


def test_a_false_bound_of_a_maximisation_is_refuted(methods):
    instance = generate("allocation", 4, 1)
    nothing = [0] * instance.size
    methods("exhaustive", problem="allocation", milp=Solution(nothing, 0, 0))
    result = solve(instance, "milp")
    assert result.refuted == [Refutation("milp", "HiGHS", 0, result.value)]
    assert result.value > 0


def test_true_infeasibility_is_confirmed():
    result = solve(Deadlines(p=[2, 2], d=[2, 2], deadline=[3, 3]), "cpsat-compact")
    assert (result.status, result.proof) == ("infeasible", ["cpsat-compact", "exhaustive"])


@pytest.mark.parametrize("second", ["exact", "cpsat-compact"])
def test_past_the_oracle_another_source_confirms(methods, second):
    methods("milp-compact", "milp", "exhaustive", second)
    assert solve(LARGE, "milp-compact").proof == ["milp-compact", second]


@pytest.mark.parametrize("method", ["milp", "auto"])
def test_a_solver_alone_proves_nothing_even_with_two_models(methods, method):
    methods("milp", "milp-compact")
    result = solve(PAIR, method)
    assert (result.status, len(result.proof), result.lone_solver) == ("optimal", 1, "HiGHS")
    assert "according to HiGHS alone" in solve_headline(result).text
    assert "proven" not in solve_headline(result).text


def test_the_bound_of_a_stopped_solver_is_its_own_word(methods):
    methods(cpsat=Solution([0, 1], bound=5, finished=False))
    assert "at least 5, according to CP-SAT alone" in solve_headline(solve(PAIR, "cpsat")).text


def test_auto_and_prove_use_the_direct_models_where_there_are_no_others(methods):
    methods("cpsat", "milp")
    assert solve(PAIR).proof == ["cpsat", "milp"]
    assert prove(PAIR, Settings()).optimum == 10


def test_auto_reports_a_solver_that_the_other_refutes(methods):
    methods("milp", cpsat=Solution([0, 1], 11, 11))
    result = solve(PAIR)
    assert (result.value, result.proof, result.lone_solver) == (10, ["milp"], "HiGHS")
    assert result.refuted == [Refutation("cpsat", "CP-SAT", 11, 10)]


TRADE_OFF = TardyJobs(p=[6, 2, 2, 2], d=[6, 7, 8, 9])


def test_a_front_names_its_sources(methods):
    assert front(TRADE_OFF, "milp").proof == ["milp", "exhaustive"]
    methods("milp", problem="bicriteria")
    text = front_blocks(front(TRADE_OFF, "milp"))[0].text
    assert "according to HiGHS alone" in text
    assert "proven" not in text


def test_a_front_reports_a_refuted_solver(methods):
    right = [(x.tardy, x.tardiness) for x in front(TRADE_OFF, "exhaustive").points]
    methods("exhaustive", problem="bicriteria", milp=INFEASIBLE)
    result = front(TRADE_OFF, "milp")
    assert [(x.tardy, x.tardiness) for x in result.points] == right
    assert result.to_json()["refuted"][0]["solver"] == "HiGHS"
    assert result.proof == ["exhaustive"]


def test_one_step_of_a_front_refutes_another(methods):
    def worst_at_two(jobs):
        values = {x: jobs.value_or_none(x) for x in permutations(range(jobs.size))}
        pick = max if jobs.bound == 2 else min
        order = pick((x for x in values if values[x] is not None), key=values.get)
        return Solution(order, values[order], values[order])

    methods(problem="bicriteria", milp=worst_at_two)
    result = front(TRADE_OFF.changed(d=[6, 2, 8, 9]), "milp")
    assert (result.status, result.proof, len(result.refuted)) == ("feasible", [], 1)


def test_files_are_written_though_the_reader_has_gone(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(PAIR.to_json()))
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "schedcheck.cli", "solve", "in.json", "-o", "plan.csv"]
    done = subprocess.run(command, cwd=tmp_path, stdout=writing)
    os.close(writing)
    assert done.returncode == 141
    assert len((tmp_path / "plan.csv").read_text().splitlines()) == 3


@pytest.mark.parametrize("solver", ["cbc", "glpk"])
def test_a_space_in_the_temporary_folder(tmp_path, solver):
    if not (HAS_CBC if solver == "cbc" else shutil.which("glpsol")):
        pytest.skip(f"needs {solver}")
    (folder := tmp_path / "my files").mkdir()
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "schedcheck.cli",
            "solve",
            "-",
            "--method",
            "milp",
            "--solver",
            solver,
        ],
        input=json.dumps(PAIR.to_json()),
        env=os.environ | {"TMPDIR": str(folder)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.startswith("optimal: value 10")


@pytest.mark.parametrize("reader", ["cbc", "glpk"])
def test_other_solvers_read_the_mps_of_a_maximisation(tmp_path, reader):
    if not (HAS_CBC if reader == "cbc" else shutil.which("glpsol")):
        pytest.skip(f"needs {reader}")
    instance = generate("allocation", 4, 1)
    (tmp_path / "model.mps").write_bytes(exported(instance, "milp-compact", "mps")[0])
    if reader == "cbc":
        command = [pulp.PULP_CBC_CMD.pulp_cbc_path, "model.mps", "-solve", "-solution", "out"]
    else:
        command = ["glpsol", "--freemps", "model.mps", "-o", "out"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found = re.search(r"(?:objective value|Objective:.*=) +(\S+)", (tmp_path / "out").read_text())
    assert -float(found[1]) == solve(instance, "exhaustive").value > 0


def test_too_many_threads_are_bad_input_and_no_time_limit():
    with pytest.raises(InputError, match="threads is 20000"):
        solve(PAIR, "cpsat", threads=20_000)
    attempt = run(method_named("tardy-jobs", "cpsat"), PAIR, None, Settings(threads=20_000))
    assert attempt.state == "unsupported"
    assert "num_workers" in attempt.reason

"""The verdict on one model of one instance, with the solvers in this process."""

import inspect
import runpy
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pulp
import pytest
from ortools.sat.python.cp_model import CpModel
from support import EXAMPLES, sample

from schedcheck.oracle.batches import optima
from schedcheck.problems import from_json
from schedcheck.problems.core.claim import Claim
from schedcheck.problems.core.errors import InputError
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.solving.reference import Reference
from schedcheck.verify.formulations import solving
from schedcheck.verify.formulations.capturing import Capture
from schedcheck.verify.formulations.formulation import LOOSE, TIGHT
from schedcheck.verify.formulations.guard import GuardedSolver
from schedcheck.verify.formulations.judging import judge_model
from schedcheck.verify.targets.convention import Convention
from schedcheck.verify.targets.kinds import Case

MILP, CP = (
    SimpleNamespace(**runpy.run_path(Path(__file__).with_name(name)))
    for name in ("milps.py", "constraint_models.py")
)
RELEASES, WEIGHTED = "1|r_j|sum w_j C_j", "1||sum w_j C_j"


class NearbySolver(GuardedSolver):
    """The first solver may be made to say something else, and z3 to give up."""

    def __init__(self, z3=True, **lie):
        super().__init__(60, 2000)
        self.z3, self.lie = z3, lie

    def _ask(self, question, model, *arguments):
        if question is solving.solution and not self.z3:
            return "unknown"
        said = question(model, *arguments, 60)
        return said._replace(**self.lie) if question is solving.solve else said


def ruling(function, instance, claim="exact", returns=None, solver=None):
    names = inspect.signature(function).parameters
    arguments = {name: x for name, x in instance.arguments().items() if name in names}
    model = Capture()(lambda given: function(**given), arguments).accepted()
    runner = SimpleNamespace(
        solver=solver or NearbySolver(), convention=Convention.of(returns=returns)
    )
    known = Reference.exact(instance, optima([instance])[0])
    return judge_model(runner, Claim.parse(claim), Case(instance, None), model, known)


def jobs(problem, **columns):
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return from_json({"problem": problem, "jobs": rows})


# The optimum is 6, and the LP relaxation's is 6.5.
ITEMS = [{"size": 3, "value": 4}, {"size": 4, "value": 5}, {"size": 2, "value": 2}]
KNAPSACK = from_json({"problem": "knapsack", "capacity": 5, "items": ITEMS})


@pytest.mark.parametrize(
    ("problem", "right", "faulty", "kind"),
    [
        ("1||sum T_j", MILP.positional, MILP.shared_position, LOOSE),
        (RELEASES, MILP.time_indexed, MILP.short_horizon, TIGHT),
        (WEIGHTED, MILP.linear_ordering, MILP.no_constant, LOOSE),
        ("knapsack", MILP.knapsack, MILP.fractional, LOOSE),
        ("P2||Cmax", MILP.makespan, MILP.wrong_symmetry, TIGHT),
        ("P||Cmax", MILP.irrational_unit, None, None),
        (f"{EXAMPLES}/problems/late_work.py:late_work", MILP.late_work, None, None),
        ("1|r_j|sum w_j T_j", CP.intervals, CP.short_horizon, TIGHT),
        ("1|s_ij|Cmax", CP.circuit, CP.subtours, LOOSE),
        ("P||Cmax", CP.cumulative, CP.extra_machine, LOOSE),
        ("tardy-jobs", CP.optional_intervals, CP.strictly_early, TIGHT),
        (WEIGHTED, CP.permutation, CP.repeated_job, LOOSE),
        ("1|deadline|sum w_j C_j", CP.with_deadlines, CP.ignored_deadlines, LOOSE),
        ("knapsack", CP.knapsack, CP.never_full, TIGHT),
    ],
    ids=lambda x: getattr(x, "__name__", ""),
)
def test_models_in_many_styles(problem, right, faulty, kind):
    instances = sample(chosen_problem(problem), 60, (2, 3, 4), ("small", "ties"))
    assert {ruling(right, x).judgement.verdict for x in instances[:8]} == {"holds"}
    kinds = (ruling(faulty, x).judgement.kind for x in instances if faulty)
    assert next(filter(None, kinds), None) == kind


@pytest.mark.parametrize("model", [MILP.knapsack, CP.knapsack])
@pytest.mark.parametrize(
    "lie",
    [
        {"value": 5},
        {"value": 11, "point": (1, 1, 1)},
        {"value": 7},
        {"status": "infeasible", "value": None, "point": ()},
        {"status": "unbounded", "value": None, "point": ()},
    ],
)
def test_a_wrong_solver_never_counts_against_a_right_model(model, lie):
    found = ruling(model, KNAPSACK, solver=NearbySolver(**lie))
    assert (found.judgement.verdict, found.findings.right) == ("holds", True)
    assert "in exact arithmetic it is 6" in found.findings.slip
    alone = ruling(model, KNAPSACK, solver=NearbySolver(z3=False, **lie))
    assert alone.judgement.verdict == "undecided"


def test_a_wrong_solver_does_not_hide_which_fault_a_model_has():
    found = ruling(MILP.fractional, KNAPSACK, solver=NearbySolver(value=1))
    assert found.judgement.kind == LOOSE


def test_a_second_solver_confirms_where_z3_gives_up():
    found = ruling(MILP.rounded_knapsack, KNAPSACK, solver=NearbySolver(z3=False)).judgement
    assert (found.kind, "SCIP confirms" in found.reason) == (TIGHT, True)
    large = jobs("tardy-jobs", p=[10**6], d=[10**6], w=[1])
    found = ruling(MILP.strictly_early, large, returns="profit", solver=NearbySolver(z3=False))
    assert found.judgement.verdict == "undecided"


@pytest.mark.parametrize(
    "columns",
    [
        {"p": [442172887, 3, 2], "d": [0, 53481846, 139897691], "w": [21, 39, 100]},
        {"p": [96428552, 7, 2], "d": [96428564, 10, 4], "w": [9, 3, 3]},
        {"p": [99, 104], "d": [92, 87], "w": [1, 1]},
        {
            "p": [18607, 18607, 18600, 18609, 18602, 18607],
            "d": [37215, 55817, 18603, 37210, 18608, 74422],
            "w": [1] * 6,
        },
    ],
)
@pytest.mark.parametrize("model", [MILP.tardy_big_m, CP.optional_intervals])
def test_instances_on_which_solvers_have_slipped(model, columns):
    assert ruling(model, jobs("tardy-jobs", **columns)).judgement.verdict == "holds"


def test_a_solution_that_is_too_good_is_named_and_exact():
    found = ruling(MILP.fractional, KNAPSACK)
    assert found.attempt.reported == Fraction(13, 2)
    assert found.findings.variables == {"take_0": 1, "take_1": Fraction(1, 2), "take_2": 0}


def test_an_unbounded_model_is_too_loose():
    def unbounded(value):
        model = pulp.LpProblem("unbounded", pulp.LpMaximize)
        model += value[0] * model.add_variable("x", 0, cat="Integer")
        return model

    found = ruling(unbounded, KNAPSACK)
    assert (found.judgement.kind, found.findings.variables["x"] > 1) == (LOOSE, True)


def test_the_gap_is_a_share_of_the_optimum():
    assert ruling(MILP.knapsack, KNAPSACK).findings.gap == Fraction("0.083333")
    assert ruling(CP.knapsack, KNAPSACK).findings.gap is None


@pytest.mark.parametrize(
    ("model", "claim", "kind"),
    [
        (MILP.fractional, "upper-bound", ""),
        (MILP.fractional, "lower-bound", LOOSE),
        (MILP.knapsack_dual, "upper-bound", ""),
        (MILP.rounded_knapsack, "upper-bound", TIGHT),
        (MILP.rounded_knapsack, "ratio=6/5", ""),
        (MILP.rounded_knapsack, "ratio=1.19", TIGHT),
        (MILP.rounded_knapsack, "feasible", ""),
    ],
)
def test_other_claims(model, claim, kind):
    found = ruling(model, KNAPSACK, claim).judgement
    assert (found.verdict, found.kind) == ("violated" if kind else "holds", kind)


def test_a_profit_is_judged_only_when_it_is_named():
    instance = jobs("tardy-jobs", p=[2, 2], d=[2, 3], w=[5, 1])
    with pytest.raises(InputError, match="--returns profit"):
        ruling(MILP.on_time_weight, instance)
    assert ruling(MILP.on_time_weight, instance, returns="profit").attempt.reported == 1
    found = ruling(MILP.strictly_early, instance, returns="profit").judgement
    assert "optimum 1, and z3 confirms that no solution is as good as 5" in found.reason


def test_numbers_that_lost_digits_accuse_nobody():
    def rounded(p, d):
        model = pulp.LpProblem()
        late = model.add_variable("late", cat="Binary")
        model += 1 * late
        model += (2.0**60 + p[0]) * (1 - late) <= 2.0**60 + d[0]
        return model

    found = ruling(rounded, jobs("tardy-jobs", p=[2], d=[1]))
    assert found.judgement.verdict == "undecided"
    assert "too large for floating point" in found.findings.slip


@pytest.mark.parametrize(
    ("result", "words"),
    [(CpModel(), "no objective"), (pulp.LpProblem(), "no objective"), ("no.lp", "cannot be read")],
)
def test_what_is_no_model_is_refused(result, words):
    with pytest.raises(InputError, match=words):
        ruling(lambda: result, KNAPSACK)

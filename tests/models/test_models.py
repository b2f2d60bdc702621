"""Both engines run the same tests. CI runs this folder under PuLP 3 and PuLP 4."""

import highspy
import pytest
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model
from support import NARROW, sample

from schedcheck.models.methods import ENCODINGS, exported
from schedcheck.oracle.batches import optima
from schedcheck.problems import generate
from schedcheck.verify import solve

MODELS = ["cpsat", "cpsat-compact", "milp", "milp-compact"]
IN_RANGE = [shape for shape in NARROW if shape != "heavy"]

PROBLEMS = [name for name, models in ENCODINGS.items() if models.compact_quick_on]


@pytest.mark.parametrize("method", MODELS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_agrees_with_the_oracle(problem, method):
    instances = sample(
        problem, 70, range(9 if "compact" in method and problem != "family-setup" else 6), IN_RANGE
    )
    for instance, optimum in zip(instances, optima(instances), strict=True):
        result = solve(instance, method)
        assert not result.refuted, instance  # or a second source would have mended the value
        assert (result.status, result.value) == (
            "infeasible" if optimum is None else "optimal",
            optimum,
        ), instance


@pytest.mark.parametrize("problem", ["batch-delivery", "tardy-lost"])
def test_exact_agrees_with_the_compact_models_at_20_jobs(problem):
    for instance in sample(problem, 6, [20], ["standard", "tight"]):
        results = [solve(instance, name) for name in ("exact", "cpsat-compact", "milp-compact")]
        assert not any(x.refuted for x in results)
        assert {(x.status, x.value) for x in results} == {("optimal", results[0].value)}


@pytest.mark.parametrize("form", ["lp", "mps"])
@pytest.mark.parametrize("method", ["milp", "milp-compact"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_highs_finds_the_optimum_in_an_exported_file(problem, method, form, tmp_path):
    instances = sample(problem, 5, [4], ["standard", "negative"])
    if problem == "family-setup":
        instances.append(generate(problem, 4, assume=["weighted-early", "no-tardy-limits"]))
    for instance, optimum in zip(instances, optima(instances), strict=True):
        path, highs = tmp_path / f"model.{form}", highspy.Highs()
        path.write_bytes(exported(instance, method, form)[0])
        highs.silent()
        highs.readModel(str(path))
        highs.run()
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        sign = -1 if instance.maximise and form == "mps" else 1
        assert (sign * round(highs.getObjectiveValue()) if solved else None) == optimum


def test_the_exported_proto_has_readable_names_and_the_optimum():
    jobs = generate("tardy-jobs", 6, 1)
    proto = cp_model_pb2.CpModelProto.FromString(exported(jobs, "cpsat", "pb")[0])
    assert {"end_0", "tardy_5"} <= {variable.name for variable in proto.variables}
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.proto.parse_text_format(exported(jobs, "cpsat", "pbtxt")[0].decode())
    assert solver.solve(model) == cp_model.OPTIMAL
    assert [round(solver.objective_value)] == optima([jobs])

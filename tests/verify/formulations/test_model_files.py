"""LP and MPS files, as Pyomo 6.10, gurobipy 13 and PuLP write them."""

from fractions import Fraction
from pathlib import Path

import pulp
import pytest

from schedcheck.problems.core.errors import InputError
from schedcheck.verify.formulations import files, solving
from schedcheck.verify.formulations.formulation import Goal, ModelFile

WRITTEN = Path(__file__).parent / "written"


def lp_file(constraints, end="End\n"):
    return ModelFile("a.lp", f"Minimize\n obj: x + 2 y\nSubject To\n{constraints}\n{end}".encode())


@pytest.mark.parametrize("path", sorted(WRITTEN.iterdir()), ids=lambda x: x.name)
def test_files_of_modelling_libraries(path):
    """Each packs sizes 3, 4, 2 with values 4, 5, 2 into 5, by choosing what to leave out."""
    model = ModelFile(path.name, path.read_bytes())
    said = solving.solve(model, 100, 60)
    assert (said.value, said.maximise, said.relaxed) == (6, True, pytest.approx(6.5))
    found = solving.solution(model, Goal(6, True), (), 10**6, 60).variables
    assert found["out(1)" if path.stem == "pyomo" else "out[1,0]"] == 1
    assert solving.solution(model, Goal(6, True, strictly=True), (), 10**6, 60) == "none"
    assert not model.is_from_pulp


@pytest.mark.parametrize(
    ("name", "options"), [("a.lp", {}), ("a.mps", {}), ("a.mps", {"with_objsense": True})]
)
def test_a_maximisation_from_pulp_keeps_its_sign_and_its_thirds(tmp_path, name, options):
    problem = pulp.LpProblem("a", pulp.LpMaximize)
    x, y = problem.add_variable("inflow", 0, None, "Integer"), problem.add_variable("y", None, -1)
    problem += x + y
    problem += (1 / 3) * x - (1 / 7) * y <= 1 + 1 / 7
    (problem.writeLP if name == "a.lp" else problem.writeMPS)(str(tmp_path / name), **options)
    model = ModelFile(name, (tmp_path / name).read_bytes())
    assert solving.solve(model, 100, 60).value == pytest.approx(2)
    found = solving.solution(model, Goal(2, True), (), 10**6, 60)
    assert found.variables == {"inflow": 3, "y": -1}


def test_numbers_and_names_are_not_taken_for_constants():
    model = files.read(lp_file(" 1e+01 x - 2.5e-1 y >= -1e+01\n -x_1 + 0 >= 2\n c2: x.2 - y = 1"))
    assert [(x.terms[0][1], x.low) for x in model.rows] == [(10, -10), (-1, 2), (-1, 1)]


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lp_file("c: x + 3 <= 5"), "the constant 3 on the left"),
        (lp_file("c: y >= 1\n d: 2.5 - x >= 5\nBounds\n 1 <= x"), "the constant 2.5 on the left"),
        (lp_file("c: x >= 1", end=""), "not a whole model"),
        (lp_file("c: x >= y + 1"), "not a whole model"),
        (lp_file("c: y = 1 -> x >= 1"), "only linear"),
        (lp_file("c: [ x * y ] >= 1"), "only linear"),
        (lp_file("c: x >= 1\nBounds\n x <= 4\nSemi-continuous\n x"), "semi-continuous"),
        (ModelFile("a.lp", b""), "not a whole model"),
        (ModelFile("a.mps", b"\xff\x00 nothing"), "not a whole model"),
    ],
)
def test_what_would_be_misread_is_refused(model, words):
    with pytest.raises(InputError, match=words):
        files.read(model)


def test_a_solution_is_given_in_fractions():
    model = lp_file("c: 3 x + y >= 1")
    said = solving.solve(model, 100, 60)
    found = solving.solution(model, Goal(1, False, strictly=True), said.point, 10**6, 60)
    assert found == (Fraction(1, 3), {"x": Fraction(1, 3), "y": 0})

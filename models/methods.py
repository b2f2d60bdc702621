"""The models of each problem, as methods. No solver is imported here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from importlib import import_module
from typing import Any

from ..problems.core.claim import EXACT
from ..problems.core.instance import Instance
from ..problems.core.method import Method, up_to
from ..problems.core.problem import Problem
from ..problems.core.solution import Solution
from ..problems.core.units import simplest
from ..runtime.errors import UnsupportedError
from . import bicriteria_series

# solve(instance, form) builds one model of that form, "direct" or "compact", and solves it.
SolveOne = Callable[[Instance, str], Solution]
ENGINES = ("cpsat", "milp")


def solver_title(engine: str, milp_solver: str) -> str:
    """The name by which people know the solver that runs an engine's models."""
    name = "cpsat" if engine == "cpsat" else short_name(milp_solver)
    return {"cpsat": "CP-SAT", "highs": "HiGHS"}.get(name, name.upper())


def short_name(solver: str) -> str:
    """`cbc` for PuLP's `PULP_CBC_CMD` or `COIN_CMD`, and so on."""
    return solver.lower().removeprefix("pulp_").removesuffix("_cmd").replace("coin", "cbc")


def _one_model(instance: Instance, form: str, solve: SolveOne) -> Solution:
    return solve(instance, form)


@dataclass(frozen=True)
class Encodings:
    module: str  # holds `direct`, and perhaps `compact`, in each engine's folder
    # Where routine verification runs the direct and the compact models.
    direct_quick_on: Callable[[Any], bool]
    compact_quick_on: Callable[[Any], bool] | None = None  # None where there is no compact model
    series: Callable[[Any, str, SolveOne], Solution] = _one_model


def _compact_suits_families(instance: Any) -> bool:
    return bool(instance.size <= (5000 if instance.has_family_due_dates else 6))


ENCODINGS = {
    "tardy-jobs": Encodings("tardy_jobs", up_to(7), up_to(20_000)),
    "family-setup": Encodings("family_setup", up_to(6), _compact_suits_families),
    "allocation": Encodings("allocation", up_to(30), up_to(1000)),
    "batch-delivery": Encodings("batch_delivery", up_to(5), up_to(30)),
    "tardy-lost": Encodings("tardy_lost", up_to(5), up_to(24)),
    "deadlines": Encodings("deadlines", up_to(7), up_to(1000)),
    "bicriteria": Encodings("bicriteria", up_to(5), up_to(200), bicriteria_series.solve),
    "knapsack": Encodings("knapsack", up_to(60)),
}
# Every other problem is one on machines, whose models come from its definition.
_DERIVED = Encodings("derived", up_to(4))


def _encodings(problem: Problem) -> Encodings:
    return ENCODINGS.get(problem.name, _DERIVED)


def build(engine: str, instance: Instance, form: str) -> Any:
    encodings = import_module(f"{__package__}.{engine}.{_encodings(instance.definition).module}")
    return getattr(encodings, form)(instance)


def driver(engine: str) -> Any:
    return import_module(f"{__package__}.{engine}.driver")


def run(engine: str, form: str, instance: Instance) -> Solution:
    def solve_one(part: Instance, part_form: str) -> Solution:
        if not part.size:
            value = part.value_or_none([])
            return Solution(infeasible=True) if value is None else Solution([], value, value)
        encoding = build(engine, part, part_form)
        solution: Solution = driver(engine).solve(encoding)
        value, bound = (
            None if x is None else simplest(Fraction(x, encoding.scale))
            for x in (solution.value, solution.bound)
        )
        return replace(solution, value=value, bound=bound)

    return _encodings(instance.definition).series(instance, form, solve_one)


def exported(instance: Instance, method: str, file_form: str) -> tuple[bytes, int]:
    """The model as a file, and the multiple of the value that its objective is.

    Where a method solves a series, this is one model of the whole.
    """
    if not instance.size:
        raise UnsupportedError("an instance without jobs has no model")
    engine, _, form = method.partition("-")
    if form and _encodings(instance.definition).compact_quick_on is None:
        raise UnsupportedError(f"{instance.problem} has no compact model: use {engine}")
    encoding = build(engine, instance, form or "direct")
    scale = encoding.scale * 10 ** instance.units.places(instance.value_dimension)
    return bytes(driver(engine).export(encoding, file_form)), scale


def model_methods(problem: Problem) -> list[Method]:
    entry = _encodings(problem)
    forms = (
        ("", "direct", "a model of the definition", entry.direct_quick_on),
        ("-compact", "compact", "a model of the problem's structure", entry.compact_quick_on),
    )
    return [
        Method(
            problem.name,
            engine + suffix,
            EXACT,
            partial(run, engine, form),
            source,
            "exponential",
            engine=engine,
            quick_on=quick_on,
        )
        for suffix, form, source, quick_on in forms
        for engine in ENGINES
        if quick_on
    ]

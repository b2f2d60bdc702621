"""Special cases of `tardy-jobs` and `deadlines` borrow the methods of those problems."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...problems.core.method import Method
from ...problems.core.solution import Solution
from ...problems.deadlines import DEADLINES
from ...problems.machines.instance import MachineInstance
from ...problems.machines.notation import ThreeFieldProblem, three_field
from ...problems.tardy_jobs import TARDY_JOBS
from ..catalogue import Catalogue
from .special_cases import is_special_case


def _as_named(general: Any, method: Method, jobs: MachineInstance, *eps: Any) -> Solution:
    numbers = {field.attribute: getattr(jobs, field.attribute) for field in general.fields}
    return method.run(general.instance(units=jobs.units, **numbers), *eps)


def borrowed_methods(
    problem: ThreeFieldProblem, catalogues: Mapping[str, Catalogue]
) -> list[Method]:
    # An unweighted problem meets the precondition of equal weights by itself.
    granted = {"equal-weights"} if problem.objective.unweighted else set()
    for general in (TARDY_JOBS, DEADLINES):
        if is_special_case(problem, three_field(general.notation)):
            cases = {case.name for case in problem.special_cases} | granted
            return [
                replace(
                    method,
                    problem=problem.name,
                    function=partial(_as_named, general, method),
                    needs=tuple(name for name in method.needs if name not in granted),
                )
                for method in catalogues[general.name].methods
                if not method.printed and cases.issuperset(method.needs)
            ]
    return []

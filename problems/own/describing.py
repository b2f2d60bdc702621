"""A user's problem as plain data, so that a store can show its instances without the code."""

from collections.abc import Mapping
from inspect import Parameter, Signature
from typing import Any, NoReturn

from ..core.errors import InfeasibleAnswerError
from ..core.problem import Problem
from ..machines.assembly import OF_FORMULAS
from .definition import OwnProblem, defined


def description(problem: Problem) -> dict[str, Any] | None:
    """None for a problem that its name describes."""
    if not isinstance(problem, OwnProblem):
        return None

    def written(declared: Any) -> dict[str, Any]:
        return {
            name: [kind.start, kind.stop, kind.step] if isinstance(kind, range) else kind
            for name, kind in (declared or {}).items()
        }

    return {
        "notation": problem.notation,
        "jobs": written(problem.options["jobs"]),
        "instance": written(problem.options["instance"]),
        "fields": [field.key for field in problem.fields],
        "maximise": problem.objective.maximise,
    }


def described(name: str, facts: Mapping[str, Any]) -> Problem:
    """The same fields and answers. Without the code, no answer can be timed or costed."""

    def declared(level: str) -> dict[str, Any]:
        return {k: range(*x) if isinstance(x, list) else x for k, x in facts[level].items()}

    def unknown(*_: Any) -> NoReturn:
        raise InfeasibleAnswerError("its definition is not at hand")

    asked = [key for key in facts["fields"] if key in (*OF_FORMULAS, "e")]
    parameters = [Parameter(key, Parameter.POSITIONAL_ONLY) for key in asked]
    vars(unknown)["__signature__"] = Signature(parameters)
    problem = defined(
        unknown,
        name,
        notation=facts["notation"],
        jobs=declared("jobs"),
        instance=declared("instance"),
        length=None,
        waiting=False,
        maximise=facts["maximise"],
    )
    problem.instance_type.schedule = unknown
    return problem

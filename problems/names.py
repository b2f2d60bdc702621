"""The problems that have a name, and the way from a name or a notation to a problem."""

import re
from collections.abc import Mapping
from typing import Any

from .allocation import ALLOCATION
from .batch_delivery import BATCH_DELIVERY
from .bicriteria import BICRITERIA
from .core.document import suggestion
from .core.errors import InputError, shown
from .core.instance import Instance
from .core.problem import Problem
from .deadlines import DEADLINES
from .family_setup import FAMILY_SETUP
from .knapsack import KNAPSACK
from .tardy_jobs import TARDY_JOBS
from .tardy_lost import TARDY_LOST

PROBLEMS: dict[str, Problem] = {
    problem.name: problem
    for problem in (
        TARDY_JOBS,
        FAMILY_SETUP,
        ALLOCATION,
        BATCH_DELIVERY,
        TARDY_LOST,
        DEADLINES,
        BICRITERIA,
        KNAPSACK,
    )
}
_BY_NOTATION = {problem.notation: problem for problem in (TARDY_JOBS, DEADLINES)}


def _is_notation(name: str) -> bool:
    return bool(re.search(r"[|∣│｜‖]|\\mid|\\vert", name))


def names_code(name: object) -> bool:
    return isinstance(name, str) and ":" in name and not _is_notation(name)


def problem_named(name: object) -> Problem:
    """This never imports a user's code, so it is safe for a name that a file gives."""
    if isinstance(name, Problem):
        return name
    if isinstance(name, str) and _is_notation(name):
        from .machines.notation import three_field

        problem = three_field(name)
        return _BY_NOTATION.get(problem.notation, problem)
    if not isinstance(name, str) or name not in PROBLEMS:
        raise InputError(
            f"problem is {shown(name)}: {suggestion(name, PROBLEMS)}; a notation such as "
            "'1|r_j|sum C_j'; or your own, which only --problem file.py:name can name"
        )
    return PROBLEMS[name]


def instance_from(document: Mapping[str, Any], problem: Problem | None = None) -> Instance:
    """The instance of that problem, or else of the one that the document names."""
    if not isinstance(document, Mapping):
        raise InputError(f"the instance is {shown(document)}: give an object with a 'problem'")
    if problem is None and document.get("problem") is None:
        raise InputError(
            f"the instance has no 'problem': add one of {', '.join(PROBLEMS)}, or give --problem"
        )
    instance: Instance = (problem or problem_named(document["problem"])).from_json(document)
    return instance

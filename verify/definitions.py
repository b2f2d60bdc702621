"""What a store records of users' problems: their description, and a digest of their code."""

import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..problems.core.problem import Problem
from ..problems.names import problem_named
from ..problems.own.definition import OwnProblem
from ..problems.own.describing import described, description
from .targets.fingerprints import digest, with_later_imports
from .targets.kinds import pickled_by_value


def _fingerprint(problem: OwnProblem) -> str:
    files = with_later_imports(
        (x.__file__ or "" for x in problem.modules if x.__name__ != problem.function.__module__),
        getattr(sys.modules.get(problem.function.__module__), "__file__", None) or "",
    )
    code = (pickled_by_value(function, for_hashing=True) for function in problem.formulas)
    texts = (Path(file).read_bytes() for file in sorted(files) if os.path.isfile(file))
    return digest(repr(problem.waits).encode(), *code, *texts)


def definitions_of(problems: Iterable[Problem]) -> dict[str, Any]:
    """The entries of a campaign's identity. Built-in problems need none."""
    own = [problem for problem in problems if isinstance(problem, OwnProblem)]
    if not own:
        return {}
    return {
        "problem's code": digest(*(_fingerprint(problem).encode() for problem in own)),
        "definitions": {problem.name: description(problem) for problem in own},
    }


def stored_problem(identity: Mapping[str, Any], name: str, given: Problem | None) -> Problem:
    """A store never makes us import code, so without `given` a user's problem is only described."""
    facts = identity.get("definitions", {}).get(name)
    if facts is None:
        return problem_named(name)
    same = given and given.name == name and description(given) == facts
    return given if given and same else described(name, facts)

"""Every method of every layer, by problem and name."""

from collections.abc import Mapping
from functools import cache

from ..algorithms.registry import catalogue_of
from ..models.methods import ENGINES, model_methods
from ..oracle.batches import oracle_method
from ..problems.core.claim import EXACT
from ..problems.core.document import suggestion
from ..problems.core.errors import InputError, shown
from ..problems.core.method import Lazy, Method
from ..problems.core.problem import Problem
from ..problems.names import problem_named

# By identity, since a copy of one of our methods may run other code.
_REGISTERED: dict[int, Method] = {}


def methods_of(problem: Problem | str) -> dict[str, Method]:
    return _methods_of(problem_named(problem))


@cache
def _methods_of(problem: Problem) -> dict[str, Method]:
    function = Lazy(f"{__package__}.auto", "auto")
    auto = Method(
        problem.name, "auto", EXACT, function, "schedcheck", "that of the method it picks"
    )
    methods = [
        auto,
        *catalogue_of(problem).methods,
        oracle_method(problem.name),
        *model_methods(problem),
    ]
    _REGISTERED.update((id(method), method) for method in methods)
    return {method.name: method for method in methods}


def best_models(methods: Mapping[str, Method]) -> list[str]:
    """For each solver, the name of its compact model, or of its direct one if there is no other."""
    names = (
        f"{engine}-compact" if f"{engine}-compact" in methods else engine for engine in ENGINES
    )
    return [name for name in names if name in methods]


def method_named(problem: Problem | str, name: str) -> Method:
    known = methods_of(problem)
    if name not in known:
        raise InputError(f"{problem} has no method {shown(name)}: {suggestion(name, known)}")
    return known[name]


def is_sound(method: Method) -> bool:
    """Whether it is one of ours, and not a printed variant, so that its claim may be relied on."""
    return not method.printed and id(method) in _REGISTERED

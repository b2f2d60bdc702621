"""Every method of every floor, by problem and name."""

from collections.abc import Mapping
from functools import cache

from ..algorithms.registry import CATALOGUES
from ..models.methods import ENGINES, model_methods
from ..oracle.batches import oracle_method
from ..problems.core.claim import EXACT
from ..problems.core.document import suggestion
from ..problems.core.errors import InputError, shown
from ..problems.core.method import Lazy, Method
from ..problems.names import problem_named


@cache
def methods_of(problem: str) -> dict[str, Method]:
    problem_named(problem)
    auto = Method(
        problem,
        "auto",
        EXACT,
        Lazy(f"{__package__}.auto", "auto"),
        "schedcheck",
        "that of the method it picks",
    )
    methods = [auto, *CATALOGUES[problem].methods, oracle_method(problem), *model_methods(problem)]
    return {method.name: method for method in methods}


def best_models(methods: Mapping[str, Method]) -> list[str]:
    """For each solver, the name of its compact model, or of its direct one if there is no other."""
    names = (
        f"{engine}-compact" if f"{engine}-compact" in methods else engine for engine in ENGINES
    )
    return [name for name in names if name in methods]


def method_named(problem: str, name: str) -> Method:
    known = methods_of(problem)
    if name not in known:
        raise InputError(f"{problem} has no method {shown(name)}: {suggestion(name, known)}")
    return known[name]


def is_sound(method: Method) -> bool:
    """Whether it is one of ours, and not a printed variant, so that its claim may be relied on."""
    return not method.printed and methods_of(method.problem).get(method.name) is method

"""A line a claim, for a regression suite."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..problems import from_json
from ..problems.core import exact_json
from ..problems.core.instance import Instance
from ..problems.core.problem import Problem
from ..solving.solve import Eps
from .checking import check, check_one
from .counterexample import Counterexample
from .judge import HOLDS
from .pytest_plugin import overrides
from .search.preparation import Given
from .search.results import CheckResult

DEFAULT_INSTANCES = 3000


def _account(example: Counterexample | None) -> list[str]:
    if example is None:
        return []
    document = example.to_json()
    return [
        f"  {key + ':':<10}{exact_json.dumps(document[key])}"
        for key in ("instance", "eps", "got", "better", "earlier_calls")
        if document.get(key) is not None
    ]


def _assert(
    target: Given, problem: Problem | str | None, claim: str, options: dict[str, Any]
) -> CheckResult:
    __tracebackhide__ = True
    default = {} if "time_limit" in options else {"instances": DEFAULT_INSTANCES}
    result = check(target, problem, claim, **(default | options | overrides))
    if result.verdict != HOLDS:
        heading = (
            f"{result.target}: the claim {claim} is {result.verdict} "
            f"(seed {result.seed}): {result.reason}"
        )
        raise AssertionError("\n".join([heading, *_account(result.counterexample), *result.notes]))
    return result


def assert_exact(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target is optimal on every instance tried. Options are those of `check`."""
    __tracebackhide__ = True
    return _assert(target, problem, "exact", options)


def assert_ratio(
    target: Given, problem: Problem | str | None, ratio: float | Fraction | str, **options: Any
) -> CheckResult:
    """Fails unless the target is within `ratio` of the optimum on every instance tried."""
    __tracebackhide__ = True
    return _assert(target, problem, f"ratio={ratio}", options)


def assert_fptas(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target is within 1 + ε of the optimum on every instance and ε tried."""
    __tracebackhide__ = True
    return _assert(target, problem, "fptas", options)


def assert_holds_on(
    target: Given,
    instance: Instance | Mapping[str, Any],
    claim: str,
    eps: Eps | None = None,
    after: Sequence[tuple[Instance | Mapping[str, Any], Eps | None]] = (),
    problem: Problem | str | None = None,
) -> None:
    """Fails unless the target keeps its claim on this one instance.

    `after` lists calls, each an instance and its ε, that the same process answers first.
    `problem` is needed only for a problem of your own, where the instance is given as JSON.
    """
    __tracebackhide__ = True

    def parsed(given: Instance | Mapping[str, Any]) -> Instance:
        return given if isinstance(given, Instance) else from_json(given, problem)

    earlier = [(parsed(given), its_eps) for given, its_eps in after]
    verdict, example = check_one(target, parsed(instance), claim, eps, earlier)
    if verdict != HOLDS:
        raise AssertionError(
            "\n".join([f"the claim {claim} is {verdict}: {example.summary}", *_account(example)])
        )

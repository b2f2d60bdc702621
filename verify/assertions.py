"""A line a claim, for a regression suite."""

import warnings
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
from .search.options import with_keywords_of
from .search.preparation import Given
from .search.results import CheckResult
from .targets.convention import Convention

DEFAULT_INSTANCES = 3000


def _account(example: Counterexample | None) -> list[str]:
    if example is None:
        return []
    document = example.to_json()
    return [
        f"  {key + ': ':<10}{exact_json.dumps(document[key])}"
        for key in ("instance", "eps", "got", "better", "optimal_schedules", "earlier_calls")
        if document.get(key) is not None
    ]


def _assert(
    target: Given, problem: Problem | str | None, claim: str, options: dict[str, Any]
) -> CheckResult:
    __tracebackhide__ = True
    if options["instances"] is None and options["time_limit"] is None:
        options["instances"] = DEFAULT_INSTANCES
    result = check(target, problem, claim, **(options | overrides))
    if result.verdict != HOLDS:
        heading = (
            f"{result.target}: the claim {claim} is {result.verdict} "
            f"(seed {result.seed}): {result.reason}"
        )
        raise AssertionError("\n".join([heading, *_account(result.counterexample), *result.notes]))
    if result.growth and not result.growth.polynomial and result.growth.formula is None:
        warnings.warn(f"{result.target}: {result.growth.summary}", stacklevel=4)
    return result


@with_keywords_of(check)
def assert_exact(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target is optimal on every instance tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable, str or Command
        A function, its name, a built-in method's name or a program, as for `check`.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> assert_exact(lambda p, d: max(sum(p) - d[0], 0), "1|d_j=d|Tmax", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, "exact", options)


@with_keywords_of(check)
def assert_ratio(
    target: Given, problem: Problem | str | None, ratio: float | Fraction | str, **options: Any
) -> CheckResult:
    """Fails unless the target is within `ratio` of the optimum on every instance tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable, str or Command
        A function, its name, a built-in method's name or a program, as for `check`.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.
    ratio : number or str
        At least 1. It may be a formula in `n`, `m` and the instance's own numbers.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> assert_ratio("lpt", "P||Cmax", "4/3-1/(3*m)", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, f"ratio={ratio}", options)


@with_keywords_of(check)
def assert_fptas(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target is within 1 + ε of the optimum on every instance and ε tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable, str or Command
        A function, its name, a built-in method's name or a program, as for `check`.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> assert_fptas("fptas", "tardy-jobs", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, "fptas", options)


@with_keywords_of(check)
def assert_lower_bound(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target's number is at most the optimum on every instance tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable, str or Command
        A function or a program that gives a number, as for `check`.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> assert_lower_bound(lambda p, m: sum(p) / m, "P||Cmax", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, "lower-bound", options)


@with_keywords_of(check)
def assert_upper_bound(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target's number is at least the optimum on every instance tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable, str or Command
        A function or a program that gives a number, as for `check`.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> assert_upper_bound(lambda p, m: sum(p) / m + max(p), "P||Cmax", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, "upper-bound", options)


@with_keywords_of(check)
def assert_lemma(
    target: Given, problem: Problem | str | None = None, **options: Any
) -> CheckResult:
    """Fails unless the target is true of some optimal schedule on every instance tried.

    It tries 3,000 instances, unless `instances` or `time_limit` is given.

    Parameters
    ----------
    target : callable or str
        A function of the fields and of `sequence`, `machines`, `C` or `start`: True or False.
    problem : Problem or str
        A name, three-field notation, or a problem of your own.

    Returns
    -------
    CheckResult
        If the verdict is "holds". Otherwise an AssertionError shows the shrunk case.

    Examples
    --------
    >>> def shortest_first(p, sequence):
    ...     return p[sequence[0]] == min(p)
    >>> assert_lemma(shortest_first, "1||sum C_j", instances=50).verdict
    'holds'
    """
    __tracebackhide__ = True
    return _assert(target, problem, "lemma", options)


def assert_holds_on(
    target: Given,
    instance: Instance | Mapping[str, Any],
    claim: str,
    eps: Eps | None = None,
    after: Sequence[tuple[Instance | Mapping[str, Any], Eps | None]] = (),
    problem: Problem | str | None = None,
    *,
    call: str | None = None,
    returns: str | Sequence[str] | None = None,
    one_based: bool = False,
    layout: str | None = None,
) -> None:
    """Fails unless the target keeps its claim on this one instance.

    Parameters
    ----------
    target : callable, str or Command
        A function, its name, a built-in method's name or a program, as for `check`.
    instance : Instance or mapping
        An instance, or its JSON document.
    claim : str
        As for `check`.
    eps : number or str, optional
        The ε of the call, which the claim "fptas" needs.
    after : sequence of pairs
        Calls, each an instance and its ε, that the same process answers first.
    problem : Problem or str, optional
        Needed only for a problem of your own, where the instance is given as JSON.
    call, returns, one_based, layout : optional
        How the target is called and read, as for `check`.

    Examples
    --------
    >>> jobs = {"problem": "tardy-jobs", "jobs": [{"p": 2, "d": 1}, {"p": 1, "d": 1}]}
    >>> assert_holds_on(lambda p, d: {1}, jobs, "exact", returns="on-time")
    """
    __tracebackhide__ = True

    def parsed(given: Instance | Mapping[str, Any]) -> Instance:
        return given if isinstance(given, Instance) else from_json(given, problem)

    earlier = [(parsed(given), its_eps) for given, its_eps in after]
    convention = Convention.of(call, returns, one_based, layout)
    verdict, example = check_one(target, parsed(instance), claim, eps, earlier, convention)
    if verdict != HOLDS:
        raise AssertionError(
            "\n".join([f"the claim {claim} is {verdict}: {example.summary}", *_account(example)])
        )

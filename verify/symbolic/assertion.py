"""A proof as one line of a test suite."""

from typing import Any

from ...problems.core import exact_json
from ...problems.core.problem import Problem
from ..judge import HOLDS
from ..search.options import with_keywords_of
from ..search.preparation import Given
from .proving import prove
from .results import ProofResult


@with_keywords_of(prove)
def assert_proved(
    target: Given, problem: Problem | str | None = None, claim: str | None = "exact", **options: Any
) -> ProofResult:
    """Fail unless the claim is proved for every instance of 1 to `size` jobs.

    Parameters
    ----------
    target, problem, claim
        As for `prove`. An undecided claim fails too.

    Returns
    -------
    ProofResult
        What was proved.

    Examples
    --------
    >>> assert_proved("moore-hodgson", "tardy-jobs", size=2).proved_size
    2
    """
    __tracebackhide__ = True
    if not isinstance(options["size"], int):
        raise TypeError("assert_proved() needs the most jobs, as in size=4")
    result = prove(target, problem, claim, **options)
    if result.verdict != HOLDS:
        document = result.counterexample.to_json() if result.counterexample else {}
        lines = [f"{result.target}: the claim {claim} is {result.verdict}: {result.reason}"]
        lines += [
            f"  {key + ':':<10}{exact_json.dumps(document[key])}"
            for key in ("instance", "eps", "got", "better", "earlier_calls")
            if document.get(key) is not None
        ]
        raise AssertionError("\n".join([*lines, *result.notes]))
    return result

"""The result that a store holds, whether or not its campaign has finished."""

import os
from contextlib import closing

from ..problems.core.errors import InputError
from ..problems.core.problem import Problem
from .campaigns.store import Store
from .cross_check.results import CrossCheckResult, cross_check_result
from .definitions import stored_problem
from .papers.huo import StudyResult, study_result
from .search.results import CheckResult, check_result
from .search.space import MAX_NUMBER, MAX_SIZE


def stored_result(
    path: str | os.PathLike[str], problem: Problem | None = None
) -> CrossCheckResult | CheckResult | StudyResult:
    """With `problem`, the answers to a user's own problem are shown with their times."""
    with closing(Store(path)) as store:
        identity, tally, planned = store.fact("identity"), store.total(), store.fact("planned")
        setup, conclusion = store.fact("setup"), store.fact("conclusion")
        growth = store.fact("growth")
    finished = tally.stop or (tally.done >= planned if planned else tally.done > 0)
    try:
        if identity["command"] == "verify":
            known = [stored_problem(identity, name, problem) for name in identity["problems"]]
            return cross_check_result(identity, tally, known, finished)
        if identity["command"] == "study":
            return study_result(identity, tally, finished)
        unknown = {
            "max_size": MAX_SIZE,
            "max_time": MAX_NUMBER,
            "max_weight": MAX_NUMBER,
            "printed": "",
        }
        problem = stored_problem(identity, identity["problem"], problem)
        return check_result(
            problem, identity, setup or unknown, tally, conclusion, finished, growth
        )
    except (KeyError, TypeError) as error:
        raise InputError(
            f"{path} is damaged ({error!r}): run its campaign again, into a new file"
        ) from None

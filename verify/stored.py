"""The result that a store holds, whether or not its campaign has finished."""

import os
from contextlib import closing

from ..problems.core.errors import InputError
from .campaigns.store import Store
from .cross_check.results import CrossCheckResult, cross_check_result
from .papers.huo import StudyResult, study_result
from .search.results import CheckResult, check_result
from .search.space import MAX_NUMBER, MAX_SIZE


def stored_result(path: str | os.PathLike[str]) -> CrossCheckResult | CheckResult | StudyResult:
    with closing(Store(path)) as store:
        identity, tally, planned = store.fact("identity"), store.total(), store.fact("planned")
        setup, conclusion = store.fact("setup"), store.fact("conclusion")
    finished = tally.stop or (tally.done >= planned if planned else tally.done > 0)
    try:
        if identity["command"] == "verify":
            return cross_check_result(identity, tally, finished)
        if identity["command"] == "study":
            return study_result(identity, tally, finished)
        unknown = {
            "max_size": MAX_SIZE,
            "max_time": MAX_NUMBER,
            "max_weight": MAX_NUMBER,
            "printed": "",
        }
        return check_result(identity, setup or unknown, tally, conclusion, finished)
    except (KeyError, TypeError) as error:
        raise InputError(
            f"{path} is damaged ({error!r}): run its campaign again, into a new file"
        ) from None

"""Judging by comparison, where a proof of the optimum would take too long."""

from ...solving.attempt import Attempt
from ...solving.reference import Reference, SourcedAttempt, establish
from ..targets.kinds import Case
from .trials import Referee
from .witnesses import witness


class QuickReferee(Referee):
    """Beyond the oracle it compares the target with a witness, so there it can only refute."""

    def _proved_alone(self, case: Case, attempt: Attempt) -> Reference:
        answers = attempt, witness(case.instance, attempt)
        return establish(case.instance, [SourcedAttempt("", answer) for answer in answers])

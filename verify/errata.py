"""Replaying the papers' faults: the printed procedure, the repaired one, and the optimum."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..algorithms.catalogue import Fault, Finding, Replay
from ..algorithms.table import CATALOGUES
from ..problems.budget import Settings
from ..problems.document import suggestion
from ..problems.errors import InputError, NoAnswerError, shown
from ..problems.instance import Instance
from .attempt import Attempt
from .counterexample import Counterexample
from .display import Displayed
from .judge import HOLDS, UNDECIDED, VIOLATED, judge, overall
from .proving import prove
from .reference import Reference


@dataclass(frozen=True)
class Outcome:
    text: str
    verdict: str  # on the paper's claim
    example: Counterexample | None = None


@dataclass(frozen=True)
class Replayed:
    fault: Fault
    optimum: int | None
    printed: Outcome
    repaired: Outcome
    seconds: float

    @property
    def verdict(self) -> str:
        """On our own record: that the printed procedure fails, and that the repair does not."""
        if self.printed.verdict == HOLDS or self.repaired.verdict == VIOLATED:
            return VIOLATED
        return UNDECIDED if UNDECIDED in (self.printed.verdict, self.repaired.verdict) else HOLDS

    def to_json(self) -> dict[str, Any]:
        fault = self.fault
        return {
            "id": fault.id,
            "paper": fault.paper,
            "claim": fault.statement,
            "cause": fault.cause,
            "repair": fault.repair,
            "instance": fault.instance.to_json(),
            "eps": fault.eps,
            "optimum": self.optimum,
            "printed": self.printed.text,
            "repaired": self.repaired.text,
            "reproduced": self.printed.verdict == VIOLATED,
            "repair_holds": self.repaired.verdict == HOLDS,
        }


@dataclass(frozen=True)
class ErrataResult(Displayed):
    faults: list[Replayed]

    @property
    def verdict(self) -> str:
        return overall([fault.verdict for fault in self.faults])

    def to_json(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "faults": [fault.to_json() for fault in self.faults]}


class _UnprovedError(Exception):
    pass


@cache
def _reference(instance: Instance) -> Reference:
    return prove(instance, Settings(time_limit=120))


def _optimum(instance: Instance) -> int:
    if (optimum := _reference(instance).optimum) is None:
        raise _UnprovedError
    return optimum


def _outcome(fault: Fault, replay: Replay) -> Outcome:
    instance, known = fault.instance, _reference(fault.instance)
    try:
        result = replay(instance, _optimum)
        if isinstance(result, Finding):
            return Outcome(result.text, HOLDS if result.sound else VIOLATED)
        attempt = Attempt.of(instance, result)
        text = f"a schedule of value {attempt.value}"
        if attempt.reported not in (None, attempt.value):
            text = f"the value {attempt.reported}, with {text}"
    except NoAnswerError as error:
        attempt, text = Attempt("no-answer", reason=str(error)), f"no answer: {error}"
    except _UnprovedError:
        return Outcome("the optimum could not be proved", UNDECIDED)
    found = judge(fault.claim, instance, fault.eps, attempt, known)
    return Outcome(
        text, found.verdict, Counterexample.of(instance, fault.eps, attempt, known, found)
    )


def replay(fault: Fault) -> Replayed:
    started = time.monotonic()
    printed, repaired = _outcome(fault, fault.printed), _outcome(fault, fault.repaired)
    return Replayed(
        fault, _reference(fault.instance).optimum, printed, repaired, time.monotonic() - started
    )


def errata(names: Sequence[str] = ()) -> ErrataResult:
    faults = {fault.id: fault for catalogue in CATALOGUES.values() for fault in catalogue.faults()}
    for name in names:
        if name.upper() not in faults:
            raise InputError(f"there is no fault {shown(name)}: {suggestion(name, faults)}")
    return ErrataResult([replay(faults[name.upper()]) for name in names or faults])

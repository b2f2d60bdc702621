"""Replaying the papers' faults: the printed procedure, the repaired one, and the optimum."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ...algorithms.catalogue import Fault, Finding, Grade, Remark, Replay
from ...algorithms.readings import CAVEAT, READINGS, REMARKS
from ...algorithms.registry import CATALOGUES
from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, NoAnswerError, shown
from ...problems.core.instance import Instance
from ...problems.core.units import Value
from ...runtime.limits import Settings
from ...solving.attempt import Attempt
from ...solving.display import Displayed
from ...solving.proving import prove
from ...solving.reference import Reference
from ..counterexample import Counterexample
from ..judge import HOLDS, UNDECIDED, VIOLATED, judge, overall


def _described(erratum: Fault | Remark) -> dict[str, Any]:
    return {
        "id": erratum.id,
        "paper": erratum.paper,
        "grade": erratum.grade.value,
        "note": erratum.note,
        "claim": erratum.statement,
        "cause": erratum.cause,
        "repair": erratum.repair,
        "readings": list(READINGS[erratum.paper]),
    }


@dataclass(frozen=True)
class Outcome:
    text: str
    verdict: str  # on the paper's claim
    example: Counterexample | None = None


@dataclass(frozen=True)
class Replayed:
    fault: Fault
    optimum: Value | None
    printed: Outcome
    repaired: Outcome
    seconds: float

    @property
    def verdict(self) -> str:
        """`holds` if the erratum is confirmed: the printed procedure fails, the repair works."""
        if self.printed.verdict == HOLDS or self.repaired.verdict == VIOLATED:
            return VIOLATED
        return UNDECIDED if UNDECIDED in (self.printed.verdict, self.repaired.verdict) else HOLDS

    def to_json(self) -> dict[str, Any]:
        fault = self.fault
        return {
            **_described(fault),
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
    """The errata that were replayed, and those that have no instance to replay."""

    faults: list[Replayed]
    remarks: list[Remark] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        return overall([fault.verdict for fault in self.faults])

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "caveat": CAVEAT,
            "grades": {grade.value: grade.meaning for grade in Grade},
            "faults": [fault.to_json() for fault in self.faults],
            "remarks": [_described(remark) for remark in self.remarks],
        }


class _UnprovedError(Exception):
    pass


@cache
def _reference(instance: Instance) -> Reference:
    return prove(instance, Settings(time_limit=120))


def _optimum(instance: Instance) -> int:
    if (optimum := _reference(instance).optimum) is None:
        raise _UnprovedError
    return int(optimum)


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
    """Replay the papers' errata: the printed procedure, the repaired one, and the optimum.

    `names` are ids such as "KM1", in either case; with none, all are replayed. The result's verdict
    is `holds` if each printed procedure fails as recorded and each repair works.

    >>> errata(["KM1"]).faults[0].fault.grade.value
    'fault'
    """
    faults = [fault for catalogue in CATALOGUES.values() for fault in catalogue.faults()]
    known: dict[str, Fault | Remark] = {fault.id: fault for fault in faults}
    known |= {remark.id: remark for remark in REMARKS}
    for name in names:
        if name.upper() not in known:
            raise InputError(f"there is no fault {shown(name)}: {suggestion(name, known)}")
    chosen = [known[name.upper()] for name in names or known]
    return ErrataResult(
        [replay(erratum) for erratum in chosen if isinstance(erratum, Fault)],
        [erratum for erratum in chosen if isinstance(erratum, Remark)],
    )

"""Where Erel and Ghosh's scheme fails as printed."""

from collections.abc import Callable
from fractions import Fraction

from ...problems import FamilySetup, Instance
from ...problems.core.claim import FPTAS
from ...problems.generators.seeded import recorded_cases
from ..catalogue import Fault, Finding, Grade, Replay
from . import PAPER
from .claims import min_max_optimum
from .erel_ghosh_schemes import PRINTED, REPAIRED, Steps, bounds_min_sum, fpas

_GUARANTEE = "The FPAS delivers a schedule within 1 + ε of the optimum"
_LEAVE_LB = "Leave LB alone in step 1(b)(i), or set it to APX/2"


def _bounds(steps: Steps) -> Replay:
    def replay(instance: FamilySetup, prove: Callable[[Instance], int]) -> Finding:
        lower, upper, _ = bounds_min_sum(instance, min_max_optimum(instance), steps)
        return Finding(
            f"LB = {lower}, UB = {upper}", lower <= prove(instance) <= upper <= 2 * lower
        )

    return replay


def _scheme_fault(
    name: str, eps: Fraction, cause: str, repair: str, grade: Grade, note: str
) -> Fault:
    return Fault(
        name,
        PAPER,
        _GUARANTEE,
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: fpas(instance, eps, PRINTED),
        lambda instance, _: fpas(instance, eps, REPAIRED),
        FPTAS,
        eps,
        grade=grade,
        note=note,
    )


def faults() -> list[Fault]:
    return [
        _scheme_fault(
            "EG1",
            Fraction(1),
            "Rounding keeps a heavier triple, which step 1(e) later deletes",
            "Prune the last pass at UB + ε·LB",
            Grade.FAULT,
            "UB bounds the optimum, but a rounded solution may exceed it by ε·LB",
        ),
        Fault(
            "EG2",
            PAPER,
            "BOUNDS delivers LB ≤ OPT ≤ UB ≤ 2·LB",
            "Step 1(b)(i) copies the approximate value into LB",
            _LEAVE_LB,
            recorded_cases()["EG2"],
            _bounds(PRINTED),
            _bounds(REPAIRED),
            grade=Grade.MISPRINT,
            note="The appendix gets LB = 3 where the printed step gives 6. Either repair gives 3",
        ),
        _scheme_fault(
            "EG3",
            Fraction("0.6115"),
            "The LB of EG2 makes the intervals too wide",
            _LEAVE_LB,
            Grade.MISPRINT,
            "It follows from EG2, and goes with it",
        ),
        Fault(
            "EG4",
            PAPER,
            "BOUNDS ends after at most log N passes",
            "UB sticks at N·opt, and rounding pushes every triple past it",
            "Use UB = 4·LB, without the cap",
            recorded_cases()["EG4"],
            _bounds(PRINTED),
            _bounds(REPAIRED),
            grade=Grade.FAULT,
            note="The paper argues that a pass succeeds before LB exceeds N·opt. That would hold "
            "without rounding",
        ),
    ]

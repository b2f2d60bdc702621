"""Where Kianfar, Moslehi and Nookabadi's algorithms fail as printed."""

from dataclasses import replace
from fractions import Fraction

from ...problems import TardyLost
from ...problems.core.claim import FPTAS, Claim
from ...problems.generators.seeded import recorded_cases
from ..catalogue import Fault, Grade
from . import PAPER
from .kianfar_dp import ALWAYS_STRADDLING, PRINTED_DP, DpSteps, dp
from .kianfar_fptas import PRINTED, REPAIRED, Bounds, Steps, fptas, proved_bounds
from .kianfar_mwr import mwr, mwr_printed


def _dp_fault(name: str, steps: DpSteps, cause: str, repair: str, grade: Grade, note: str) -> Fault:
    return Fault(
        name,
        PAPER,
        "DP returns the optimal value",
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: dp(instance, steps),
        lambda instance, _: dp(instance),
        grade=grade,
        note=note,
    )


def _scheme_fault(
    name: str, steps: Steps, cause: str, repair: str, grade: Grade, note: str
) -> Fault:
    eps = Fraction(1)
    return Fault(
        name,
        PAPER,
        "The FPTAS returns the value of a schedule within 1 + ε of the optimum",
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: fptas(instance, eps, steps),
        lambda instance, _: fptas(instance, eps),
        FPTAS,
        eps,
        grade=grade,
        note=note,
    )


def _bounds_without_fallback(instance: TardyLost) -> Bounds:
    """True bounds. The repaired scheme may also return MWR's schedule, which would hide KM4."""
    return proved_bounds(instance)._replace(fallback=None)


def faults() -> list[Fault]:
    """Each runs with that one step as printed, so that it cannot be blamed on another."""
    return [
        Fault(
            "KM1",
            PAPER,
            "MWR is a 2-approximation",
            "A long job that closes the gap ends the search, though lighter jobs would close it",
            "Treat such a job as a candidate only, and go on with the shorter jobs",
            recorded_cases()["KM1"],
            lambda instance, _: mwr_printed(instance),
            lambda instance, _: mwr(instance),
            Claim("ratio", Fraction(2)),
            grade=Grade.FAULT,
            note="The printed ratio is unbounded. With the repair, the factor of 2 holds",
        ),
        _dp_fault(
            "KM2",
            PRINTED_DP,
            "The straddling job may start before time 0",
            "Require C_α ≥ p_α",
            Grade.PSEUDOCODE,
            "The prose takes C_α from the possible values within the scheduling horizon",
        ),
        _dp_fault(
            "KM3",
            ALWAYS_STRADDLING,
            "If DP is run when P ≤ d1, it charges for a straddling job that does not exist",
            "Return 0 when P ≤ d1",
            Grade.READING,
            "The paper tacitly assumes P > d1, and the schedule returned is optimal",
        ),
        _scheme_fault(
            "KM4",
            replace(REPAIRED, tardiness=PRINTED.tardiness, bounds=_bounds_without_fallback),
            "C_α is rounded up past d1 + p_α, which gives the early jobs room after d1",
            "Cap C_α at d1 + p_α",
            Grade.PSEUDOCODE,
            "The prose keeps C_α within [d1 + 1, d1 + p_α]",
        ),
        _scheme_fault(
            "KM5",
            replace(REPAIRED, bounds=PRINTED.bounds),
            "Z_H/2 is no lower bound (KM1), so the grid is too coarse",
            "Take Z_H from the repaired MWR",
            Grade.FAULT,
            "It follows from KM1, and remains when KM2, KM4 and KM6 are repaired",
        ),
    ]

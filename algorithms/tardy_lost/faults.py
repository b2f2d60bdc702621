"""Where Kianfar, Moslehi and Nookabadi's algorithms fail as printed."""

from dataclasses import replace
from fractions import Fraction

from ...problems.claim import FPTAS, Claim
from ...problems.generators import recorded_cases
from ..catalogue import Fault
from . import PAPER
from .kianfar_dp import REPAIRED_DP, dp, dp_printed
from .kianfar_fptas import PRINTED, REPAIRED, Steps, fptas
from .kianfar_mwr import mwr, mwr_printed


def _dp_fault(name: str, cause: str, repair: str) -> Fault:
    return Fault(
        name,
        PAPER,
        "DP returns the optimal value",
        cause,
        repair,
        recorded_cases()[name],
        lambda instance, _: dp_printed(instance),
        lambda instance, _: dp(instance),
    )


def _scheme_fault(name: str, steps: Steps, cause: str, repair: str) -> Fault:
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
    )


def faults() -> list[Fault]:
    """KM4 runs with KM2 and KM3 repaired, and KM5 with KM4 too, so that each shows alone."""
    return [
        Fault(
            "KM1",
            PAPER,
            "MWR is a 2-approximation",
            "A long job that closes the gap ends the search, though lighter jobs would close it",
            "Treat such a job as a candidate only, and go on (a factor of 2 is then unproved)",
            recorded_cases()["KM1"],
            lambda instance, _: mwr_printed(instance),
            lambda instance, _: mwr(instance),
            Claim("ratio", Fraction(2)),
        ),
        _dp_fault("KM2", "The straddling job may start before time 0", "Require C_α ≥ p_α"),
        _dp_fault("KM3", "Some job is made tardy even when P ≤ d1", "Return 0 when P ≤ d1"),
        _scheme_fault(
            "KM4",
            replace(PRINTED, dp=REPAIRED_DP),
            "C_α is rounded up past d1 + p_α, which gives the early jobs room after d1",
            "Cap C_α at d1 + p_α",
        ),
        _scheme_fault(
            "KM5",
            replace(PRINTED, dp=REPAIRED_DP, tardiness=REPAIRED.tardiness),
            "Z_H/2 is no lower bound (KM1), so the grid is too coarse",
            "Take the bound from a coarse pass of the scheme itself",
        ),
    ]

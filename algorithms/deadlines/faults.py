"""Where Huo, Leung and Zhao's hybrid heuristic fails as printed."""

from ...problems.claim import FEASIBLE
from ...problems.generators import recorded_cases
from ..catalogue import Fault
from . import PAPER
from .huo_hybrid import hybrid, hybrid_printed


def faults() -> list[Fault]:
    return [
        Fault(
            "HLZ1",
            PAPER,
            "Hybrid gives a feasible schedule if one exists",
            "Update may find CS empty, and has no step for that",
            "Abandon that Update, and keep TS",
            recorded_cases()["HLZ1"],
            lambda instance, _: hybrid_printed(instance),
            lambda instance, _: hybrid(instance),
            FEASIBLE,
        )
    ]

"""Where Huo, Leung and Zhao's hybrid heuristic fails as printed."""

from ...problems.core.claim import FEASIBLE
from ...problems.generators.seeded import recorded_cases
from ..catalogue import Fault, Grade
from . import PAPER
from .huo_hybrid import hybrid, hybrid_printed


def faults() -> list[Fault]:
    return [
        Fault(
            "HLZ1",
            PAPER,
            "Hybrid gives a feasible schedule if one exists",
            "The paper remarks that job i must become on time. It need not, and then Update finds "
            "CS empty and has no step to take",
            "Place the last-due job at t all the same, and go on",
            recorded_cases()["HLZ1"],
            lambda instance, _: hybrid_printed(instance),
            lambda instance, _: hybrid(instance),
            FEASIBLE,
            grade=Grade.FAULT,
            note="The authors' program evidently went on, since their tables report its results",
        )
    ]

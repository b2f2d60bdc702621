"""Where Huo, Leung and Zhao's hardness proof fails as printed."""

from collections.abc import Callable, Sequence

from ...problems import Instance
from ...problems.generators.partition import Reduction, splits_evenly, to_p8, to_p8_printed
from ..catalogue import Fault, Finding, Grade, Replay
from ..deadlines import PAPER

_NUMBERS = (1, 1)


def _decision(reduction: Callable[[Sequence[int]], Reduction]) -> Replay:
    def replay(_: Instance, prove: Callable[[Instance], int]) -> Finding:
        instance, threshold = reduction(_NUMBERS)
        optimum = prove(instance)
        says_yes = optimum <= threshold
        return Finding(
            f"optimum {optimum} against the threshold {threshold}: "
            f"{list(_NUMBERS)} {'splits' if says_yes else 'does not split'} evenly",
            says_yes == splits_evenly(_NUMBERS),
        )

    return replay


def faults() -> list[Fault]:
    return [
        Fault(
            "HLZ2",
            PAPER,
            "Theorem 2's instance of P8 decides the partition problem",
            "The proof needs 2n + 1 tardy jobs at least, but with job 0 last it is the only one",
            "Drop job 0 and the shift of the due dates",
            to_p8_printed(_NUMBERS).instance,
            _decision(to_p8_printed),
            _decision(to_p8),
            grade=Grade.PROOF,
            note="Theorem 2 stands: the repaired reduction shows that P8 is NP-hard",
        )
    ]

"""What a whole search showed of a model: how tight its relaxation is, and where it is fragile."""

from fractions import Fraction
from typing import Any

from ...problems.core.instance import Instance
from ..campaigns.tally import Tally
from .formulation import Findings


def record_findings(tally: Tally, instance: Instance, findings: Findings) -> None:
    digits = str(len(str(instance.magnitude)))
    tally.add("models", digits)
    if findings.gap is not None:
        size = str(instance.size)
        tally.add("relaxed", size)
        tally.add("gap", size, amount=findings.gap)
        tally.raise_peak(("gap", size), findings.gap, instance.to_json)
    if findings.slip:
        tally.add("slips", digits)
        tally.add("right despite a slip", amount=findings.right)
        # The peak is the instance with the smallest numbers, and then with the fewest jobs.
        tally.raise_peak(
            ("first slip",),
            -instance.magnitude + Fraction(1, instance.size + 2),
            lambda: {
                "largest_number": instance.magnitude,
                "jobs": instance.size,
                "what": findings.slip,
                "instance": instance.to_json(),
                "arguments": ", ".join(
                    f"{name} = {x}" for name, x in instance.arguments().items() if x is not None
                ),
            },
        )


def _numbered(tally: Tally, key: str) -> list[str]:
    return sorted((number for number, _ in tally.below(tally.sums, key)), key=int)


def relaxation(tally: Tally) -> dict[str, Any] | None:
    """The gaps of a MILP's LP relaxation, each as a share of the optimum."""
    if not (sizes := _numbered(tally, "relaxed")):
        return None

    def gaps(among: list[str]) -> dict[str, Any]:
        count = sum(tally.count("relaxed", size) for size in among)
        return {
            "instances": count,
            "mean_gap": round(float(sum(tally.sums["gap", size] for size in among)) / count, 6),
            "worst_gap": float(max(tally.peaks["gap", size][0] for size in among)),
        }

    worst = max((tally.peaks["gap", size] for size in sizes), key=lambda peak: peak[0])
    by_size = [{"jobs": int(size), **gaps([size])} for size in sizes]
    return gaps(sizes) | {"worst_instance": worst[1], "by_size": by_size}


def fragility(tally: Tally) -> dict[str, Any] | None:
    """How often the solver went wrong on the model, and from what size of numbers."""
    if ("first slip",) not in tally.peaks:
        return None
    by_magnitude = [
        {
            "below": 10 ** int(digits),
            "instances": tally.count("models", digits),
            "slips": tally.count("slips", digits),
        }
        for digits in _numbered(tally, "models")
    ]
    return {
        "slips": sum(row["slips"] for row in by_magnitude),
        "shown_right": tally.count("right despite a slip"),
        **tally.peaks["first slip",][1],
        "by_magnitude": by_magnitude,
    }

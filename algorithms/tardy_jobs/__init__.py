"""Methods for the weighted number of tardy jobs."""

from ...problems.core.claim import EXACT, FPTAS
from ..catalogue import OWN, Catalogue, methods_from

_own, _moore, _lawler_moore = (
    methods_from(source, "tardy-jobs", __name__)
    for source in (OWN, "Moore 1968", "Lawler and Moore 1969")
)

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "tuned.exact", "O(n log n · min(d_max, Σw))"),
        _own("fptas", FPTAS, "tuned.fptas", "O(n² log n · (1/ε + log Σw))"),
        _moore(
            "moore-hodgson",
            EXACT,
            "moore_hodgson.moore_hodgson",
            "O(n log n)",
            needs=("equal-weights",),
        ),
        _lawler_moore(
            "lawler-moore", EXACT, "lawler_moore.lawler_moore", "O(n · min(d_max, Σw, 2ⁿ))"
        ),
    ]
)

"""Methods for the knapsack."""

from ...problems.core.claim import EXACT, FPTAS, Claim
from ..catalogue import OWN, Catalogue, methods_from

_own, _bellman, _dantzig = (
    methods_from(source, "knapsack", __name__) for source in (OWN, "Bellman 1957", "Dantzig 1957")
)

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "tuned.exact", "O(n log n · min(capacity, Σ value))"),
        _own("fptas", FPTAS, "tuned.fptas", "O(n² log n · (1/ε + log Σ value))"),
        _bellman(
            "knapsack-dp", EXACT, "textbook.dynamic_program", "O(n log n · min(capacity, 2ⁿ))"
        ),
        _dantzig("knapsack-greedy", Claim.parse("ratio=2"), "textbook.greedy", "O(n log n)"),
    ]
)

"""Methods for the weighted number of tardy jobs."""

from ...problems.claim import EXACT, FPTAS
from ...problems.method import Method
from ..catalogue import OWN, Catalogue, functions_of

_PROBLEM, _at = "tardy-jobs", functions_of(__name__)

CATALOGUE = Catalogue(
    [
        Method(_PROBLEM, "exact", EXACT, _at("tuned.exact"), OWN, "O(n log n · min(d_max, Σw))"),
        Method(_PROBLEM, "fptas", FPTAS, _at("tuned.fptas"), OWN, "O(n² log n · (1/ε + log Σw))"),
        Method(
            _PROBLEM,
            "moore-hodgson",
            EXACT,
            _at("moore_hodgson.moore_hodgson"),
            "Moore 1968",
            "O(n log n)",
            needs=("equal-weights",),
        ),
        Method(
            _PROBLEM,
            "lawler-moore",
            EXACT,
            _at("lawler_moore.lawler_moore"),
            "Lawler and Moore 1969",
            "O(n · min(d_max, Σw, 2ⁿ))",
        ),
    ]
)

"""Methods for the eight bi-criteria problems, all by way of `deadlines`."""

from ...problems.claim import EXACT, FEASIBLE
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, functions_of
from ..deadlines import PAPER

_PROBLEM, _at = "bicriteria", functions_of(__name__)


def _special_case(number: int) -> Method:
    function, complexity = _at(f"methods.algorithm_{number}"), "O(n² log n · log(w_max·Σp))"
    needs = (f"huo-case-{number}",)
    return Method(_PROBLEM, f"huo-algorithm-{number}", EXACT, function, PAPER, complexity, needs)


CATALOGUE = Catalogue(
    [
        Method(
            _PROBLEM, "exact", EXACT, _at("methods.exact"), OWN, "exponential", quick_on=up_to(60)
        ),
        *map(_special_case, (1, 2, 3)),
        Method(
            _PROBLEM,
            "huo-composite",
            FEASIBLE,
            _at("methods.composite"),
            PAPER,
            "the composite, log(w_max·Σp) times",
        ),
    ],
    faults=_at("faults.faults"),
    patience=3,
)

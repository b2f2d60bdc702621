"""Methods for the eight bi-criteria problems, all by way of `deadlines`."""

from ...problems.core.claim import EXACT, FEASIBLE
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, functions_of, methods_from
from ..deadlines import PAPER

_own = methods_from(OWN, "bicriteria", __name__, quick_on=up_to(60))
_paper = methods_from(PAPER, "bicriteria", __name__, quick_on=up_to(200))
_SEARCH_TIME = "O(n² log n · log(w_max·Σp))"

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "methods.exact", "exponential"),
        *(
            _paper(
                f"huo-algorithm-{k}",
                EXACT,
                f"methods.algorithm_{k}",
                _SEARCH_TIME,
                needs=(f"huo-case-{k}",),
            )
            for k in (1, 2, 3)
        ),
        _paper(
            "huo-composite", FEASIBLE, "methods.composite", "the composite, for each bound tried"
        ),
    ],
    faults=functions_of(__name__)("faults.faults"),
    patience=3,
)

"""Methods for the dual allocation problem."""

from ...problems.core.claim import EXACT
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, methods_from

_own = methods_from(OWN, "allocation", __name__, quick_on=up_to(14))
_paper = methods_from("Rote and Woeginger 1998", "allocation", __name__, ("nested",))

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "branching.exact", "O(n²) if nested, else exponential"),
        _paper("rote-woeginger", EXACT, "rote_woeginger.tree_dp", "O(n²)"),
    ],
    patience=1,
)

"""Methods for the dual allocation problem."""

from ...problems.claim import EXACT
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, functions_of

_at = functions_of(__name__)

CATALOGUE = Catalogue(
    [
        Method(
            "allocation",
            "exact",
            EXACT,
            _at("branching.exact"),
            OWN,
            "O(n²) if nested, else exponential",
            quick_on=up_to(14),
        ),
        Method(
            "allocation",
            "rote-woeginger",
            EXACT,
            _at("rote_woeginger.tree_dp"),
            "Rote and Woeginger 1998",
            "O(n²)",
            ("nested",),
        ),
    ],
    patience=1,
)

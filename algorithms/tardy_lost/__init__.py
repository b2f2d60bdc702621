"""Methods for Tardy/Lost penalties."""

from fractions import Fraction
from typing import Any

from ...problems.core.claim import EXACT, FPTAS, Claim
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, functions_of, methods_from

PAPER = "Kianfar, Moslehi and Nookabadi"
_DP_TIME, _SCHEME_TIME = "O(n · Σp · d1 · (d2 − d1))", "O(n⁶ log p_max / ε³)"
_WITHIN_2 = Claim("ratio", Fraction(2))


def _few_completion_times(instance: Any) -> bool:
    """Whether the paper's DP and FPTAS are quick: they fill a table for each unit of Σp."""
    return bool(sum(instance.p) * min(2**instance.size, sum(instance.p) ** 2) <= 20_000)


_own = methods_from(OWN, "tardy-lost", __name__)
_heuristic = methods_from(PAPER, "tardy-lost", __name__, quick_on=up_to(1000))
_paper = methods_from(PAPER, "tardy-lost", __name__, quick_on=_few_completion_times)

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "tuned.exact", "Õ(n² · Σw · (Σp − d1))"),
        _own("fptas", FPTAS, "tuned.fptas", "Õ(n⁴ log² (Σp·Σw) / ε²)"),
        _heuristic("kianfar-mwr", _WITHIN_2, "kianfar_mwr.mwr", "O(n log n)"),
        _heuristic("kianfar-mwr-printed", _WITHIN_2, "kianfar_mwr.mwr_printed", "O(n log n)"),
        _paper("kianfar-dp", EXACT, "kianfar_dp.dp", _DP_TIME),
        _paper("kianfar-dp-printed", EXACT, "kianfar_dp.dp_printed", _DP_TIME),
        _paper("kianfar-fptas", FPTAS, "kianfar_fptas.fptas", _SCHEME_TIME),
        _paper("kianfar-fptas-printed", FPTAS, "kianfar_fptas.fptas_printed", _SCHEME_TIME),
    ],
    faults=functions_of(__name__)("faults.faults"),
)

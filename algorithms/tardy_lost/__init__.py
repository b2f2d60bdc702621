"""Methods for Tardy/Lost penalties."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...problems.claim import EXACT, FEASIBLE, FPTAS, Claim
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, functions_of

_PROBLEM, _at = "tardy-lost", functions_of(__name__)
PAPER = "Kianfar, Moslehi and Nookabadi"
_DP_TIME, _SCHEME_TIME = "O(n · Σp · d1 · (d2 − d1))", "O(n⁶ log p_max / ε³)"


def _few_completion_times(instance: Any) -> bool:
    """The paper's DP and FPTAS run a whole table for each completion time of each straddler."""
    return bool(sum(instance.p) * min(2**instance.size, sum(instance.p) ** 2) <= 20_000)


def _paper(
    name: str,
    claim: Claim,
    function: str,
    complexity: str,
    quick_on: Callable[[Any], bool] = _few_completion_times,
) -> Method:
    printed = name.endswith("-printed")
    return Method(
        _PROBLEM, name, claim, _at(function), PAPER, complexity, (), printed, quick_on=quick_on
    )


CATALOGUE = Catalogue(
    [
        Method(_PROBLEM, "exact", EXACT, _at("tuned.exact"), OWN, "Õ(n² · Σw · (Σp − d1))"),
        Method(_PROBLEM, "fptas", FPTAS, _at("tuned.fptas"), OWN, "Õ(n⁴ log² (Σp·Σw) / ε²)"),
        _paper("kianfar-mwr", FEASIBLE, "kianfar_mwr.mwr", "O(n²)", up_to(1000)),
        _paper(
            "kianfar-mwr-printed",
            Claim("ratio", Fraction(2)),
            "kianfar_mwr.mwr_printed",
            "O(n²)",
            up_to(1000),
        ),
        _paper("kianfar-dp", EXACT, "kianfar_dp.dp", _DP_TIME),
        _paper("kianfar-dp-printed", EXACT, "kianfar_dp.dp_printed", _DP_TIME),
        _paper("kianfar-fptas", FPTAS, "kianfar_fptas.fptas", _SCHEME_TIME),
        _paper("kianfar-fptas-printed", FPTAS, "kianfar_fptas.fptas_printed", _SCHEME_TIME),
    ],
    faults=_at("faults.faults"),
)

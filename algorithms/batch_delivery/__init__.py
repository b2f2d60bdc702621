"""Methods for batch delivery."""

from ...problems.claim import EXACT, FPTAS, Claim
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, InnerClaim, functions_of

_PROBLEM, _at = "batch-delivery", functions_of(__name__)
PAPER = "Steiner and Zhang 2007"
_SUM = ("weighted-tardy",)
_DP_TIME, _SCHEME_TIME = "O(n³ · min(d_max, Σp + ns, Σw + nq))", "O(n⁴ log n + n⁴/ε)"


def _paper(
    name: str, claim: Claim, function: str, complexity: str, needs: tuple[str, ...] = _SUM
) -> Method:
    printed = name.endswith("-printed")
    return Method(
        _PROBLEM, name, claim, _at(function), PAPER, complexity, needs, printed, quick_on=up_to(24)
    )


def _inner(name: str, statement: str, function: str) -> InnerClaim:
    return InnerClaim(_PROBLEM, f"steiner-zhang-{name}", statement, _at(f"claims.{function}"), _SUM)


CATALOGUE = Catalogue(
    [
        Method(_PROBLEM, "exact", EXACT, _at("tuned.exact"), OWN, "O(n³ log n · min(d_max, OPT))"),
        Method(_PROBLEM, "fptas", FPTAS, _at("tuned.fptas"), OWN, "Õ(n³/ε² + n³ log Σw)"),
        _paper("steiner-zhang-dp", EXACT, "steiner_zhang_dp.dp", _DP_TIME),
        _paper("steiner-zhang-dp-printed", EXACT, "steiner_zhang_dp.dp_printed", _DP_TIME),
        _paper("steiner-zhang-mw", EXACT, "steiner_zhang_mw.mw", "O(n²)", ("max-weight",)),
        _paper("steiner-zhang-fptas", FPTAS, "steiner_zhang_fptas.fptas", _SCHEME_TIME),
        _paper(
            "steiner-zhang-fptas-printed", FPTAS, "steiner_zhang_fptas.fptas_printed", _SCHEME_TIME
        ),
    ],
    [
        _inner("range", "R(u, ε) finds cost ≤ u, or OPT > (1 − ε)u", "range_answers"),
        _inner("corollary-4.1", "v′ ≤ OPT ≤ n·v′", "corollary_4_1"),
        _inner("rb", "v̄ ≤ OPT ≤ 2v̄", "bracket"),
    ],
    _at("faults.faults"),
)

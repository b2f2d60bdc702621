"""Methods for batch delivery."""

from ...problems.core.claim import EXACT, FPTAS
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, InnerClaim, functions_of, methods_from

_PROBLEM, _at = "batch-delivery", functions_of(__name__)
PAPER = "Steiner and Zhang 2007"
_SUM = ("weighted-tardy",)
_own = methods_from(OWN, _PROBLEM, __name__)
_paper = methods_from(PAPER, _PROBLEM, __name__, _SUM, up_to(24))
_DP_TIME, _SCHEME_TIME = "O(n³ · min(d_max, Σp + ns, Σw + nq))", "O(n⁴ log n + n⁴/ε)"

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "tuned.exact", "Õ(n³ · min(d_max, Σw + q))"),
        _own("fptas", FPTAS, "tuned.fptas", "Õ(n³/ε² + n³ log Σw)"),
        _paper("steiner-zhang-dp", EXACT, "steiner_zhang_dp.dp", _DP_TIME),
        _paper("steiner-zhang-dp-printed", EXACT, "steiner_zhang_dp.dp_printed", _DP_TIME),
        _paper("steiner-zhang-mw", EXACT, "steiner_zhang_mw.mw", "O(n²)", needs=("max-weight",)),
        _paper("steiner-zhang-fptas", FPTAS, "steiner_zhang_fptas.fptas", _SCHEME_TIME),
        _paper(
            "steiner-zhang-fptas-printed", FPTAS, "steiner_zhang_fptas.fptas_printed", _SCHEME_TIME
        ),
    ],
    [
        InnerClaim(_PROBLEM, f"steiner-zhang-{name}", statement, _at(f"claims.{function}"), _SUM)
        for name, statement, function in (
            ("range", "R finds cost ≤ u, or OPT > (1 − ε)u", "range_answers"),
            ("corollary-4.1", "v′ ≤ OPT ≤ n·v′", "corollary_4_1"),
            ("rb", "v̄ ≤ OPT ≤ 2v̄", "bracket"),
        )
    ],
    _at("faults.faults"),
)

"""Methods for family setups with one due date a family."""

from fractions import Fraction

from ...problems.core.claim import EXACT, FPTAS, Claim
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, InnerClaim, functions_of, methods_from

_PROBLEM, _at = "family-setup", functions_of(__name__)
PAPER = "Erel and Ghosh 2007"
_UNIFORM = ("family-due-dates",)
_MIN_SUM = (*_UNIFORM, "weighted-tardy")
_UNLIMITED = (*_MIN_SUM, "no-tardy-limits")
_own = methods_from(OWN, _PROBLEM, __name__, _UNIFORM)
_paper = methods_from(PAPER, _PROBLEM, __name__, _MIN_SUM, up_to(40))
_rote = methods_from("Rote and Woeginger 1998", _PROBLEM, __name__, (*_UNLIMITED, "equal-weights"))
_DP_TIME, _FPAS_TIME = "O(n · min(Σs + Σp, d_max, Σw))", "O(n² · max(log n, 1/ε))"
_LIMITS = ", times n with tardy limits"

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "tuned.exact", "O(n log n · min(d_max, Σw))"),
        _own("fptas", FPTAS, "tuned.fptas", "O(n² log n · (1/ε + log Σw))"),
        _paper("erel-ghosh-dp", EXACT, "erel_ghosh_dp.dp", _DP_TIME + _LIMITS, needs=_UNIFORM),
        _paper("erel-ghosh-approx", FPTAS, "erel_ghosh_schemes.approx", "O(n³/ε)" + _LIMITS),
        _paper(
            "erel-ghosh-bounds",
            Claim("ratio", Fraction(2)),
            "erel_ghosh_schemes.two_approximation",
            "O(n² log n)" + _LIMITS,
        ),
        _paper("erel-ghosh-fpas", FPTAS, "erel_ghosh_schemes.fpas", _FPAS_TIME + _LIMITS),
        _paper(
            "erel-ghosh-fpas-printed",
            FPTAS,
            "erel_ghosh_schemes.fpas_printed",
            _FPAS_TIME,
            needs=_UNLIMITED,
        ),
        _paper(
            "erel-ghosh-fpas-search",
            FPTAS,
            "erel_ghosh_schemes.fpas_without_lower_bound",
            "O(n² · max(log(εΣw), 1/ε))" + _LIMITS,
        ),
        _paper(
            "erel-ghosh-fpas-early",
            FPTAS,
            "erel_ghosh_schemes.fpas_early",
            "O(n²/ε)",
            needs=(*_UNIFORM, "weighted-early", "no-tardy-limits"),
        ),
        _rote("rote-woeginger", EXACT, "rote_woeginger.fewest_tardy", "O(n²)"),
    ],
    [
        InnerClaim(_PROBLEM, f"erel-ghosh-{name}", statement, _at(f"claims.{function}"), _MIN_SUM)
        for name, statement, function in (
            ("observation-3", "opt ≤ OPT ≤ N·opt", "observation_3"),
            ("bounds-bracket", "LB ≤ OPT ≤ UB ≤ 2·LB", "bracket"),
        )
    ],
    _at("faults.faults"),
)

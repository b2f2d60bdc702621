"""Methods for family setups with one due date a family."""

from fractions import Fraction

from ...problems.claim import EXACT, FPTAS, Claim
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, InnerClaim, functions_of

_PROBLEM, _at = "family-setup", functions_of(__name__)
PAPER = "Erel and Ghosh 2007"
_UNIFORM = ("family-due-dates",)
_MIN_SUM = (*_UNIFORM, "weighted-tardy")


def _paper(
    name: str, claim: Claim, function: str, complexity: str, needs: tuple[str, ...] = _MIN_SUM
) -> Method:
    printed = name.endswith("-printed")
    return Method(
        _PROBLEM, name, claim, _at(function), PAPER, complexity, needs, printed, quick_on=up_to(40)
    )


CATALOGUE = Catalogue(
    [
        Method(
            _PROBLEM,
            "exact",
            EXACT,
            _at("tuned.exact"),
            OWN,
            "O(n log n · min(d_max, Σw))",
            _UNIFORM,
        ),
        Method(
            _PROBLEM,
            "fptas",
            FPTAS,
            _at("tuned.fptas"),
            OWN,
            "O(n² log n · (1/ε + log Σw))",
            _UNIFORM,
        ),
        _paper(
            "erel-ghosh-dp", EXACT, "erel_ghosh_dp.dp", "O(n · min(Σs + Σp, d_max, Σw))", _UNIFORM
        ),
        _paper("erel-ghosh-approx", FPTAS, "erel_ghosh_schemes.approx", "O(n³/ε)"),
        _paper(
            "erel-ghosh-bounds",
            Claim("ratio", Fraction(2)),
            "erel_ghosh_schemes.two_approximation",
            "O(n² log n)",
        ),
        _paper("erel-ghosh-fpas", FPTAS, "erel_ghosh_schemes.fpas", "O(n² · max(log n, 1/ε))"),
        _paper(
            "erel-ghosh-fpas-printed",
            FPTAS,
            "erel_ghosh_schemes.fpas_printed",
            "O(n² · max(log n, 1/ε))",
            (*_MIN_SUM, "no-tardy-limits"),
        ),
        _paper(
            "erel-ghosh-fpas-search",
            FPTAS,
            "erel_ghosh_schemes.fpas_without_lower_bound",
            "O(n² · max(log(εΣw), 1/ε))",
        ),
        _paper(
            "erel-ghosh-fpas-early",
            FPTAS,
            "erel_ghosh_schemes.fpas_early",
            "O(n²/ε)",
            (*_UNIFORM, "weighted-early", "no-tardy-limits"),
        ),
        Method(
            _PROBLEM,
            "rote-woeginger",
            EXACT,
            _at("rote_woeginger.fewest_tardy"),
            "Rote and Woeginger 1998",
            "O(n²)",
            (*_MIN_SUM, "equal-weights", "no-tardy-limits"),
        ),
    ],
    [
        InnerClaim(
            _PROBLEM,
            "erel-ghosh-observation-3",
            "opt ≤ OPT ≤ N·opt",
            _at("claims.observation_3"),
            _MIN_SUM,
        ),
        InnerClaim(
            _PROBLEM,
            "erel-ghosh-bounds-bracket",
            "LB ≤ OPT ≤ UB ≤ 2·LB",
            _at("claims.bracket"),
            _MIN_SUM,
        ),
    ],
    _at("faults.faults"),
)

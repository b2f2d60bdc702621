"""Methods for tardy jobs under deadlines."""

from ...problems.core.claim import EXACT, FEASIBLE
from ...problems.core.method import up_to
from ..catalogue import OWN, Catalogue, functions_of, methods_from

PAPER = "Huo, Leung and Zhao 2005"
_at = functions_of(__name__)
_own = methods_from(OWN, "deadlines", __name__, quick_on=up_to(60))
_paper = methods_from(PAPER, "deadlines", __name__, quick_on=up_to(400))

CATALOGUE = Catalogue(
    [
        _own("exact", EXACT, "branching.exact", "exponential"),
        *(
            _paper(
                f"huo-algorithm-{k}",
                EXACT,
                f"huo_special.algorithm_{k}",
                "O(n² log n)",
                needs=(f"huo-case-{k}", "equal-weights"),
            )
            for k in (1, 2, 3)
        ),
        _paper("huo-lpt-b", FEASIBLE, "huo_backward.lpt_b", "O(n² log n)"),
        _paper("huo-ls-p", FEASIBLE, "huo_backward.ls_p", "O(n³)"),
        _paper("huo-ls-d", FEASIBLE, "huo_backward.ls_d", "O(n³)"),
        _paper("huo-lpt-f", FEASIBLE, "huo_forward.lpt_f", "O(n log n) a step"),
        _paper("huo-ldl-f", FEASIBLE, "huo_forward.ldl_f", "O(n log n) a step"),
        _paper("huo-hybrid", FEASIBLE, "huo_hybrid.hybrid", "O(n² log n) a step"),
        _paper("huo-hybrid-printed", FEASIBLE, "huo_hybrid.hybrid_printed", "O(n² log n) a step"),
        _paper("huo-composite", FEASIBLE, "huo_composite.composite", "that of the six heuristics"),
    ],
    faults=_at("faults.faults"),
    patience=1,
    core=_at("core.core"),
)

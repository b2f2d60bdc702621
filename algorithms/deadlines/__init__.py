"""Methods for tardy jobs under deadlines."""

from ...problems.claim import EXACT, FEASIBLE
from ...problems.method import Method, up_to
from ..catalogue import OWN, Catalogue, functions_of

_PROBLEM, _at = "deadlines", functions_of(__name__)
PAPER = "Huo, Leung and Zhao 2005"


def _special_case(number: int) -> Method:
    function, needs = (
        _at(f"huo_special.algorithm_{number}"),
        (f"huo-case-{number}", "equal-weights"),
    )
    return Method(_PROBLEM, f"huo-algorithm-{number}", EXACT, function, PAPER, "O(n² log n)", needs)


def _heuristic(name: str, module: str, complexity: str) -> Method:
    function = _at(f"{module}.{name.replace('-', '_')}")
    printed = name.endswith("-printed")
    return Method(_PROBLEM, f"huo-{name}", FEASIBLE, function, PAPER, complexity, (), printed)


CATALOGUE = Catalogue(
    [
        Method(
            _PROBLEM, "exact", EXACT, _at("branching.exact"), OWN, "exponential", quick_on=up_to(60)
        ),
        *map(_special_case, (1, 2, 3)),
        _heuristic("lpt-b", "huo_backward", "O(n²)"),
        _heuristic("ls-p", "huo_backward", "O(n³)"),
        _heuristic("ls-d", "huo_backward", "O(n³)"),
        _heuristic("lpt-f", "huo_forward", "O(n log n) a step"),
        _heuristic("ldl-f", "huo_forward", "O(n log n) a step"),
        _heuristic("hybrid", "huo_hybrid", "O(n² log n) a step"),
        _heuristic("hybrid-printed", "huo_hybrid", "O(n² log n) a step"),
        _heuristic("composite", "huo_composite", "that of the six heuristics"),
    ],
    faults=_at("faults.faults"),
    patience=1,
    core=_at("core.core"),
)

"""The classical algorithms. Each is registered for one problem, and serves its special cases."""

from typing import NamedTuple

from ...problems.core.claim import EXACT, FPTAS, Claim
from ...problems.core.method import Method, up_to
from ...problems.machines.notation import ThreeFieldProblem, three_field
from ..catalogue import functions_of
from .special_cases import is_special_case


class Classical(NamedTuple):
    name: str
    homes: tuple[str, ...]  # the most general problems that it solves; the usual one first
    claim: Claim
    function: str
    source: str
    complexity: str
    quick_up_to: int = 10**6  # jobs; an exact method that is slow beyond gets only a turn there


_HEADS_AND_TAILS = "1|r_j,q_j|Cmax"
# Of the exact methods that fit a problem, the first is also offered as `exact`.
CLASSICS = (
    Classical("smith", ("1||sum w_j C_j",), EXACT, "rules.smith", "Smith 1956", "O(n log n)"),
    Classical(
        "jackson", ("1||Lmax", "1|q_j|Cmax"), EXACT, "rules.jackson", "Jackson 1955", "O(n log n)"
    ),
    Classical(
        "lawler",
        ("1|deadline,prec|max w_j T_j", "1|deadline,prec|Lmax", "1|q_j,deadline,prec|Cmax"),
        EXACT,
        "rules.lawler",
        "Lawler 1973",
        "O(n²)",
        1000,
    ),
    Classical(
        "lawler-decomposition",
        ("1||sum T_j",),
        EXACT,
        "total_tardiness.decomposition",
        "Lawler 1977",
        "O(n⁴ Σp)",
        30,
    ),
    Classical(
        "lawler-fptas",
        ("1||sum T_j",),
        FPTAS,
        "total_tardiness.fptas",
        "Lawler 1982",
        "O(n⁷/ε)",
        30,
    ),
    Classical(
        "schrage",
        (_HEADS_AND_TAILS,),
        Claim.parse("ratio=2"),
        "heads_and_tails.schrage",
        "Schrage 1971",
        "O(n log n)",
    ),
    Classical(
        "potts",
        (_HEADS_AND_TAILS,),
        Claim.parse("ratio=3/2"),
        "heads_and_tails.potts",
        "Potts 1980",
        "O(n² log n)",
        1000,
    ),
    Classical(
        "carlier",
        (_HEADS_AND_TAILS, "1|r_j|Lmax"),
        EXACT,
        "heads_and_tails.carlier",
        "Carlier 1982",
        "exponential",
        200,
    ),
    Classical(
        "list-scheduling",
        ("P||Cmax", "P|r_j,prec|Cmax"),
        Claim.parse("ratio=2"),
        "makespan.list_scheduling",
        "Graham 1966",
        "O(n log n + arcs)",
    ),
    Classical(
        "lpt", ("P||Cmax",), Claim.parse("ratio=4/3"), "makespan.lpt", "Graham 1969", "O(n log n)"
    ),
    Classical("sahni", ("P2||Cmax",), FPTAS, "makespan.sahni", "Sahni 1976", "O(n²/ε)", 300),
)


def classical_methods(problem: ThreeFieldProblem) -> list[Method]:
    return [
        Method(
            problem.name,
            entry.name,
            entry.claim,
            functions_of(__name__)(entry.function),
            entry.source,
            entry.complexity,
            quick_on=up_to(entry.quick_up_to),
        )
        for entry in CLASSICS
        if any(is_special_case(problem, three_field(home)) for home in entry.homes)
    ]

"""A good schedule for any problem on machines, with no promise but feasibility."""

from ...problems.core.claim import FEASIBLE
from ...problems.core.method import Method, up_to
from ..catalogue import OWN, functions_of

NAME = "local-search"


def local_search_method(problem: str) -> Method:
    function = functions_of(__name__)("search.local_search")
    return Method(
        problem, NAME, FEASIBLE, function, OWN, "until it stops improving", quick_on=up_to(8)
    )

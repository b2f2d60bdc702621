"""Huo, Leung and Zhao (2005), section 4.2: the best of the six heuristics."""

from ...problems import Deadlines, Solution
from ...runtime.limits import offer
from .huo_backward import lpt_b, ls_d, ls_p
from .huo_forward import ldl_f, lpt_f
from .huo_hybrid import hybrid


def composite(instance: Deadlines) -> Solution:
    """The best of the six heuristics: feasible, with no guarantee on the number of tardy jobs.

    Time: the sum of theirs. Source: Huo, Leung and Zhao (2005), section 4.2.
    """
    answers = []
    for heuristic in (lpt_b, ls_p, ls_d, lpt_f, ldl_f, hybrid):
        solution = heuristic(instance)
        if solution.answer is None:
            return solution
        offer(solution)
        answers.append(solution.answer)
    return Solution(min(answers, key=instance.cost))

"""Rote and Woeginger (1998), section 3: the number of tardy jobs, as an allocation problem."""

from itertools import accumulate

from ...problems import FamilySetup, Solution
from ..allocation.rote_woeginger import Node, best_allocation
from ..orders import early_first
from .families import all_jobs, by_due_date


def fewest_tardy(instance: FamilySetup) -> Solution:
    """Exact for equal weights.

    x_f counts the on-time jobs of family f, which are its shortest. The sets {1, …, f} form a
    chain, so their binary tree is built here directly.

    Time: O(n²). Source: Rote and Woeginger (1998), Theorem 3.2.
    """
    families = by_due_date(instance)
    in_reach = [family for family in families if family.d >= 0]
    costs, tree = [], []
    for number, family in enumerate(in_reach):
        lengths = accumulate(instance.p[job] for job in family.jobs)
        costs.append([0, *(family.setup + length for length in lengths)])
        tree.append(Node(family.d, activity=number))
        if number:
            tree.append(Node(family.d, children=(len(tree) - 2, len(tree) - 1)))
    amounts = best_allocation(costs, tree)
    assert amounts is not None, "no job on time is always feasible"
    early = [job for family, x in zip(in_reach, amounts, strict=True) for job in family.jobs[:x]]
    return Solution(early_first(early, all_jobs(families)), sum(instance.w[len(early) :]))

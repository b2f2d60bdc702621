"""Each method for `deadlines`, as a method for P1 to P8."""

from ...problems import Bicriteria, Solution
from ..deadlines import CATALOGUE
from .reductions import through_deadlines


def _by(name: str, instance: Bicriteria) -> Solution:
    """The method tests its precondition at every bound that the search tries."""
    method = next(method for method in CATALOGUE.methods if method.name == name)
    return through_deadlines(instance, method.run)


def exact(instance: Bicriteria) -> Solution:
    """Exact, by `exact` for deadlines.

    Time: exponential at worst. Source: the reductions of Huo, Leung and Zhao (2005).
    """
    return _by("exact", instance)


def algorithm_1(instance: Bicriteria) -> Solution:
    """Exact in Case 1, by Algorithm 1 at each limit on tardiness that is tried.

    Time: O(n² log n · log(w_max·Σp)). Source: Huo, Leung and Zhao (2005).
    """
    return _by("huo-algorithm-1", instance)


def algorithm_2(instance: Bicriteria) -> Solution:
    """Exact in Case 2, by Algorithm 2 at each limit on tardiness that is tried.

    Time: O(n² log n · log(w_max·Σp)). Source: Huo, Leung and Zhao (2005).
    """
    return _by("huo-algorithm-2", instance)


def algorithm_3(instance: Bicriteria) -> Solution:
    """Exact in Case 3, by Algorithm 3 at each limit on tardiness that is tried.

    Time: O(n² log n · log(w_max·Σp)). Source: Huo, Leung and Zhao (2005).
    """
    return _by("huo-algorithm-3", instance)


def composite(instance: Bicriteria) -> Solution:
    """Feasible, with no guarantee. For the even variants it is our own use of the heuristics.

    Time: that of the six heuristics, for each limit tried. Source: Huo, Leung and Zhao (2005).
    """
    return _by("huo-composite", instance)

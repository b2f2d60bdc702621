"""Each method for `deadlines`, as a method for P1 to P8."""

from ...problems import Bicriteria, Solution
from ..deadlines import CATALOGUE
from .reductions import through_deadlines


def _by(name: str, instance: Bicriteria) -> Solution:
    """The method tests its precondition at every bound that the search tries."""
    method = next(method for method in CATALOGUE.methods if method.name == name)
    return through_deadlines(instance, method.run)


def exact(instance: Bicriteria) -> Solution:
    return _by("exact", instance)


def algorithm_1(instance: Bicriteria) -> Solution:
    return _by("huo-algorithm-1", instance)


def algorithm_2(instance: Bicriteria) -> Solution:
    return _by("huo-algorithm-2", instance)


def algorithm_3(instance: Bicriteria) -> Solution:
    return _by("huo-algorithm-3", instance)


def composite(instance: Bicriteria) -> Solution:
    """Feasible only. For the even variants it is our own use of the paper's heuristics."""
    return _by("huo-composite", instance)

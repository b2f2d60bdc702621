"""The algorithms that we have for each problem."""

from dataclasses import replace
from functools import cache
from typing import Any

from ..problems.core.problem import Problem
from . import (
    allocation,
    batch_delivery,
    bicriteria,
    deadlines,
    family_setup,
    knapsack,
    tardy_jobs,
    tardy_lost,
)
from .catalogue import Catalogue
from .local_search import local_search_method

CATALOGUES = {
    "tardy-jobs": tardy_jobs.CATALOGUE,
    "family-setup": family_setup.CATALOGUE,
    "allocation": allocation.CATALOGUE,
    "batch-delivery": batch_delivery.CATALOGUE,
    "tardy-lost": tardy_lost.CATALOGUE,
    "deadlines": deadlines.CATALOGUE,
    "bicriteria": bicriteria.CATALOGUE,
    "knapsack": knapsack.CATALOGUE,
}
_PATIENCE = 2.0  # seconds for an exact method that may take far longer


def classical_homes() -> dict[str, str]:
    """The usual problem of each classical algorithm."""
    from .classical import CLASSICS

    return {entry.name: entry.homes[0] for entry in CLASSICS}


@cache
def _on_machines(problem: Any) -> Catalogue:
    from .classical import classical_methods
    from .classical.tardy_jobs import borrowed_methods

    methods = []
    if not problem.objective.formula.own:
        methods = classical_methods(problem) or borrowed_methods(problem, CATALOGUES)
    for name in ("exact", "fptas"):
        fitting = [method for method in methods if method.claim.kind == name and not method.needs]
        if fitting and name not in (method.name for method in methods):
            methods.append(replace(fitting[0], name=name))
    return Catalogue([*methods, local_search_method(problem.name)], patience=_PATIENCE)


def catalogue_of(problem: Problem) -> Catalogue:
    return CATALOGUES.get(problem.name) or _on_machines(problem)

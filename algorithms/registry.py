"""The algorithms that we have for each problem. A problem need not have any."""

from ..problems.core.problem import Problem
from . import (
    allocation,
    batch_delivery,
    bicriteria,
    deadlines,
    family_setup,
    tardy_jobs,
    tardy_lost,
)
from .catalogue import Catalogue

CATALOGUES = {
    "tardy-jobs": tardy_jobs.CATALOGUE,
    "family-setup": family_setup.CATALOGUE,
    "allocation": allocation.CATALOGUE,
    "batch-delivery": batch_delivery.CATALOGUE,
    "tardy-lost": tardy_lost.CATALOGUE,
    "deadlines": deadlines.CATALOGUE,
    "bicriteria": bicriteria.CATALOGUE,
}


def catalogue_of(problem: Problem) -> Catalogue:
    return CATALOGUES.get(problem.name) or Catalogue(())

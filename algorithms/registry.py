"""The table of problems."""

from . import (
    allocation,
    batch_delivery,
    bicriteria,
    deadlines,
    family_setup,
    tardy_jobs,
    tardy_lost,
)

CATALOGUES = {
    "tardy-jobs": tardy_jobs.CATALOGUE,
    "family-setup": family_setup.CATALOGUE,
    "allocation": allocation.CATALOGUE,
    "batch-delivery": batch_delivery.CATALOGUE,
    "tardy-lost": tardy_lost.CATALOGUE,
    "deadlines": deadlines.CATALOGUE,
    "bicriteria": bicriteria.CATALOGUE,
}

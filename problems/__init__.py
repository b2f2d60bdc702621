"""Instances, their cost functions, generators and file formats."""

from .allocation import Allocation
from .batch_delivery import BatchDelivery
from .bicriteria import Bicriteria
from .core.errors import InfeasibleAnswerError, InputError
from .core.instance import Instance
from .core.solution import Solution
from .deadlines import Deadlines
from .family_setup import FamilySetup
from .files.loading import from_table, load
from .generators.seeded import generate
from .names import from_json
from .tardy_jobs import TardyJobs
from .tardy_lost import TardyLost

__all__ = [
    "Allocation",
    "BatchDelivery",
    "Bicriteria",
    "Deadlines",
    "FamilySetup",
    "InfeasibleAnswerError",
    "InputError",
    "Instance",
    "Solution",
    "TardyJobs",
    "TardyLost",
    "from_json",
    "from_table",
    "generate",
    "load",
]

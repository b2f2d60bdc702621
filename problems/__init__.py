"""Instances, their cost functions, generators and file formats."""

from .allocation import Allocation
from .batch_delivery import BatchDelivery
from .bicriteria import Bicriteria
from .core.answers import Timed
from .core.errors import InfeasibleAnswerError, InputError
from .core.instance import Instance
from .core.problem import Problem
from .core.solution import Solution
from .deadlines import Deadlines
from .family_setup import FamilySetup
from .files.loading import from_json, from_table, load
from .generators.seeded import generate
from .knapsack import Knapsack
from .own.definition import problem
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
    "Knapsack",
    "Problem",
    "Solution",
    "TardyJobs",
    "TardyLost",
    "Timed",
    "from_json",
    "from_table",
    "generate",
    "load",
    "problem",
]

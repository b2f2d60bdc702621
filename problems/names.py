"""The table of problems."""

from collections.abc import Mapping
from typing import Any

from .allocation import Allocation
from .batch_delivery import BatchDelivery
from .bicriteria import Bicriteria
from .core.document import suggestion
from .core.errors import InputError, shown
from .core.instance import Instance
from .deadlines import Deadlines
from .family_setup import FamilySetup
from .tardy_jobs import TardyJobs
from .tardy_lost import TardyLost

_KINDS: tuple[type[Instance], ...] = (
    TardyJobs,
    FamilySetup,
    Allocation,
    BatchDelivery,
    TardyLost,
    Deadlines,
    Bicriteria,
)
PROBLEMS = {kind.problem: kind for kind in _KINDS}


def problem_named(name: object) -> type[Instance]:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise InputError(f"problem is {shown(name)}: {suggestion(name, PROBLEMS)}")
    return PROBLEMS[name]


def from_json(document: Mapping[str, Any]) -> Instance:
    """The instance that a parsed JSON object describes."""
    if not isinstance(document, Mapping):
        raise InputError(f"the instance is {shown(document)}: give an object with a 'problem'")
    if document.get("problem") is None:
        raise InputError(f"the instance has no 'problem': add one of {', '.join(PROBLEMS)}")
    return problem_named(document["problem"]).from_json(document)

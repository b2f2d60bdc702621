"""What is to be proved, and what is found out. These travel between the processes."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...problems.core.claim import Claim
from ...problems.core.instance import Instance
from ..search.space import Space
from ..targets.kinds import BuiltIn, Case, Function
from ..targets.runner import Limits
from .path import Doubt
from .terms import Atom


@dataclass(frozen=True)
class Question:
    """Does the target keep its claim on every instance of the space, whatever its ceilings?"""

    target: Function | BuiltIn
    claim: Claim
    space: Space
    limits: Limits
    max_number: int | None = None
    ratio: bool = False  # find the worst ratio too
    ratio_needed: bool = False  # and without it, nothing is decided


class Structure(NamedTuple):
    """The instances that differ from `skeleton` only in their numbers."""

    skeleton: Instance
    eps: Fraction | None = None
    fixed: tuple[str, ...] = ()  # the fields that keep the skeleton's numbers


# Some of a structure's instances: those whose path starts with these branches, or, where they are
# tried one by one, those at these positions. None stands for all of the latter.
Part = tuple[Atom, ...] | range | None


class Worst(NamedTuple):
    """The greatest ratio so far. If it is only approached, `case` comes close to it."""

    ratio: Fraction | float = Fraction(1)
    attained: bool = True
    case: Case | None = None
    total: int = 0  # of the case's numbers

    @property
    def rank(self) -> tuple[Fraction | float, bool, int, int]:
        size = self.case.instance.size if self.case else 0
        return self.ratio, self.attained, -size, -self.total


class Suspect(NamedTuple):
    """An instance on which the claim seems to fail. `doubt` remains if it does not."""

    case: Case
    doubt: Doubt


@dataclass
class Findings:
    """What one spell of work has given."""

    worst: Worst | None  # None once the ratio has been given up
    left: list[Part] = field(default_factory=list)
    paths: int = 0
    suspect: Suspect | None = None
    doubt: Doubt | None = None
    nonlinear: bool = False  # the doubt is that z3 could not decide products of unknowns
    assumed: set[str] = field(default_factory=set)
    seconds: float = 0  # of the processor

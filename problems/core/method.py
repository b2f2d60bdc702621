"""The data with which a method is registered."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

from ...runtime.errors import UnsupportedError
from .claim import Claim
from .instance import Instance
from .solution import Solution


@dataclass(frozen=True)
class Lazy:
    """A function that is imported when first called, so that listing methods loads none."""

    module: str
    function: str

    def __call__(self, *arguments: Any) -> Any:
        return getattr(import_module(self.module), self.function)(*arguments)


def always(instance: Instance) -> bool:
    return True


def up_to(size: int) -> Callable[[Instance], bool]:
    return lambda instance: instance.size <= size


@dataclass(frozen=True)
class Method:
    """`function(instance)`, or `function(instance, eps)` for a scheme, returns a Solution."""

    problem: str
    name: str
    claim: Claim
    function: Callable[..., Solution]
    source: str
    complexity: str
    needs: tuple[str, ...] = ()  # the precondition, as names of special cases
    engine: str = ""  # "cpsat" or "milp" for a model; empty for a combinatorial method
    # The generated instances on which routine verification runs it; it may well solve others.
    quick_on: Callable[[Any], bool] = always

    @property
    def printed(self) -> bool:
        """Whether it keeps a paper's faults, so that its claim is known to be false."""
        return self.name.endswith("-printed")

    def unmet(self, instance: Instance) -> str | None:
        """Why the instance is outside the precondition, if it is."""
        for name in self.needs:
            case = instance.definition.special_case(name)
            if not case.holds(instance):
                return f"{self.name} needs that {case.description} ({name})"
        return None

    def run(self, instance: Instance, eps: Fraction | None = None) -> Solution:
        if reason := self.unmet(instance):
            raise UnsupportedError(reason)
        if self.claim.kind == "fptas":
            return self.function(instance, eps)
        return self.function(instance)

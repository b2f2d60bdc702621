"""A problem, as one value that every layer is handed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from .answers import SEQUENCE, AnswerKind
from .document import suggestion
from .errors import InputError, shown
from .field import Field
from .settings import setting_case
from .special_case import SpecialCase


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """What a problem is: its fields, its kind of answer, and the class of its instances.

    Make one with `@problem`, or take an instance's `definition`. Algorithms, compact models and
    faster oracles are extras, which higher layers may hold for it.

    Attributes
    ----------
    name
        What `--problem` and the JSON call it.
    notation
        Its α|β|γ, where it has one.

    Examples
    --------
    >>> from schedcheck import generate
    >>> problem = generate("P2||Cmax", 3).definition
    >>> problem.instance(p=[3, 2, 2]).cost([[0], [1, 2]])
    4
    """

    name: str
    instance_type: type[Any]
    notation: str = ""
    fields: tuple[Field, ...] = ()
    answer: AnswerKind = SEQUENCE
    noun: str = "job"
    identical_machines: bool = True
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    special_cases: Sequence[SpecialCase] = ()
    # The special case that holds when a user's function does not ask for an argument.
    neutral: Mapping[str, str] = field(default_factory=dict)
    # Arguments that extend the basic problem. They stay neutral for a target that takes the
    # whole instance too, until it is checked with an assumption on them.
    extensions: tuple[str, ...] = ()
    # Arguments that a function may use in place of another.
    substitutes: Mapping[str, str] = field(default_factory=dict)
    # Arguments that a function may do without, though they go on varying.
    dispensable: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.instance_type.definition = self
        self.instance_type.problem = self.name
        self.instance_type.answer_key = self.answer.key

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<problem {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr, (self.instance_type, "definition")

    @property
    def signed(self) -> bool:
        """Whether its values are known to go below 0, so that no ratio can be claimed."""
        return False

    @property
    def largest_number(self) -> int | None:
        """Where answers can be costed only with small numbers, the largest to generate."""
        return None

    def instance(self, **values: Any) -> Any:
        """An instance from its fields by name, as in `problem.instance(p=[3, 1], d=[2, 4])`."""
        names = {field.parameter: field.attribute for field in self.fields}
        return self.instance_type(**{names.get(name, name): x for name, x in values.items()})

    def from_json(self, document: Mapping[str, Any]) -> Any:
        return self.instance_type.from_json(document)

    def draw(self, rng: Random, size: int, shape: Any) -> Any:
        """A random instance of a shape."""
        return self.instance_type.draw(rng, size, shape)

    def skeletons(self, size: int) -> list[Any]:
        """One instance of each structure at this size, for a search to fill with numbers."""
        return list(self.instance_type.skeletons(size))

    def special_case(self, name: str) -> SpecialCase:
        """By its name, or as in `m=3` for a number that is the same in every instance."""
        for case in self.special_cases:
            if case.name == name:
                return case
        if "=" in name:
            return setting_case(name, self.name, self.fields)
        known = [case.name for case in self.special_cases]
        raise InputError(
            f"{self.name} has no special case {shown(name)}: {suggestion(name, known)}"
        )

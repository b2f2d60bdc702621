"""What every problem's instance offers, so that no higher layer needs to know the problem."""

import copy
import dataclasses
import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain
from typing import Any, ClassVar, Self

from ..generators.shapes import Shape
from .answers import Answer
from .errors import InfeasibleAnswerError, InputError, shown
from .field import Field, whole_number
from .problem import Problem
from .timeline import Slot, Table
from .units import WHOLE_UNITS, Dimension, Shown, Units, Value, simplest

# A value that no answer can beat. It is infinite where nothing is known, or nothing is feasible.
Bound = Value | float


def finite(bound: Bound) -> Value | None:
    return None if isinstance(bound, float) else bound


@dataclass(frozen=True, kw_only=True)
class Instance(ABC):
    """The base of every problem's instances. They are validated, and cannot be changed.

    Every number is an exact integer. Where the input had decimals they are scaled, and `to_json`
    gives the original units.

    Parameters
    ----------
    name
        A label for the instance.
    ids
        A label for each job.
    optimum
        A published optimal value, which `cross_check` must reproduce.
    units
        The decimal places by which times and weights were scaled. The readers set it.
    notes
        Remarks on how its file was read. The readers set them.

    Examples
    --------
    >>> from schedcheck import generate
    >>> jobs = generate("1|r_j|sum C_j", 3)
    >>> isinstance(jobs, Instance), jobs.size, jobs.problem
    (True, 3, '1|r_j|sum C_j')
    """

    # Set by the Problem that takes this class for its instances.
    definition: ClassVar[Problem]
    problem: ClassVar[str]  # the problem's name
    answer_key: ClassVar[str]

    name: str = ""
    ids: Sequence[str] = ()
    optimum: Value | None = None
    units: Units = WHOLE_UNITS
    # How it was read from a file: what was guessed, and what was left out.
    notes: Sequence[str] = dataclasses.field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        for key, allowed in self.definition.choices.items():
            if (chosen := getattr(self, key)) not in allowed:
                raise InputError(f"{key} is {shown(chosen)}: use one of {', '.join(allowed)}")
        if isinstance(self.optimum, Fraction):
            self._store("optimum", simplest(self.optimum))
        elif self.optimum is not None:
            self._store("optimum", whole_number(self.optimum, "optimum"))
        self._validate()
        if len(self.ids):
            self._store("ids", distinct_labels(self.ids, self.size, "jobs"))

    def _store(self, attribute: str, value: object) -> None:
        object.__setattr__(self, attribute, value)

    @abstractmethod
    def _validate(self) -> None:
        """Refuse bad numbers, and turn lists and arrays into tuples."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of jobs or activities."""

    @abstractmethod
    def cost(self, answer: Answer) -> Value:
        """The objective value of an answer; InfeasibleAnswerError says why it has none."""

    @abstractmethod
    def table(self, answer: Answer) -> Table:
        """A well-formed answer, feasible or not, in the user's ids and units."""

    def timeline(self, answer: Answer) -> list[Slot]:
        """A well-formed answer on the time axis; empty where the problem has no time."""
        return []

    @abstractmethod
    def plain_answer(self) -> Answer:
        """An answer found without search, to fall back on. It may be infeasible."""

    def with_times(self, answer: Answer) -> Answer:
        """The same answer, in a form that is quick to cost again."""
        return answer

    @classmethod
    @abstractmethod
    def draw(cls, rng: random.Random, size: int, shape: Shape) -> Self:
        """A random instance."""

    @classmethod
    @abstractmethod
    def skeletons(cls, size: int) -> Iterable[Self]:
        """One instance of each structure at this size, for a search to fill with numbers."""

    @abstractmethod
    def select(self, positions: Iterable[int]) -> Self:
        """The instance of these jobs alone, in this order, without labels."""

    @abstractmethod
    def numbers(self) -> dict[Field, Sequence[int | None]]:
        """Every number, by its field; a field of the whole instance has one entry."""

    @abstractmethod
    def with_numbers(self, changes: Mapping[Field, Sequence[int | None]]) -> Self:
        """A copy in which these fields have other numbers."""

    def regroupings(self) -> Iterable[Self]:
        """Instances with the same jobs and a simpler structure, such as two families merged."""
        return ()

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """The plain lists and numbers that a user's function may ask for by name."""

    @classmethod
    @abstractmethod
    def from_json(cls, document: Mapping[str, Any]) -> Self:
        """The instance that a JSON object describes."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The JSON object that describes this instance, in the user's units."""

    @property
    def maximise(self) -> bool:
        return False

    @property
    def value_dimension(self) -> Dimension:
        return "weight"

    @property
    def trivial_bound(self) -> Bound:
        """A value that plainly no answer can beat."""
        return 0

    @cached_property
    def magnitude(self) -> int:
        """The largest number, without its sign."""
        return max(map(abs, filter(None, chain(*self.numbers().values()))), default=0)

    def value_or_none(self, answer: Answer) -> Value | None:
        try:
            return self.cost(answer)
        except InfeasibleAnswerError:
            return None

    def better(self, value: Bound, other: Bound) -> bool:
        return value > other if self.maximise else value < other

    def label(self, position: int) -> str:
        return self.ids[position] if self.ids else str(position)

    def in_user_units(self, value: Value) -> Shown:
        return self.units.restore(value, self.value_dimension)

    def answer_json(self, answer: Answer | None) -> dict[str, Any]:
        """An answer under its JSON keys."""
        return {self.answer_key: answer}

    def answer_from_json(self, document: Mapping[str, Any]) -> Answer | None:
        """The reverse of `answer_json`."""
        answer: Answer | None = document[self.answer_key]
        return answer

    def with_notes(self, notes: Sequence[str]) -> Self:
        """A copy with these notes, made without checking every number again."""
        noted = copy.copy(self)
        noted._store("notes", tuple(notes))
        return noted

    def changed(self, **changes: Any) -> Self:
        """A changed copy, which drops the published optimum since that no longer applies."""
        values = vars(self)
        kept = {name: values[name] for name in _constructor_arguments(type(self))}
        return type(self)(**(kept | changes))


@cache
def _constructor_arguments(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.name not in ("optimum", "notes")]


def distinct_labels(labels: Iterable[object], count: int, place: str) -> tuple[str, ...]:
    texts = tuple(map(str, labels))
    if len(texts) != count:
        raise InputError(f"{place} has {count} entries but {len(texts)} ids: give one id for each")
    if len(set(texts)) != count:
        first: dict[str, int] = {}
        for position, text in enumerate(texts):
            if first.setdefault(text, position) != position:
                raise InputError(
                    f"{place}[{position}].id is {shown(text)}, like {place}[{first[text]}].id: "
                    "give each its own id"
                )
    return texts

"""What the user said about a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from ...core.problem import Problem
from ...knapsack import KNAPSACK
from .headers import Vocabulary
from .inference import STANDARD_FIELDS


@dataclass(frozen=True)
class Hints:
    """`load` describes each."""

    problem: Problem | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    start: str | date | int | None = None
    unit: str | None = None

    def vocabulary(self, problem: Problem | None) -> Vocabulary:
        own, noun = (problem.fields, problem.noun) if problem else ((), "job")
        return Vocabulary(own, STANDARD_FIELDS, noun, self.columns)

    @cached_property
    def vocabularies(self) -> list[Vocabulary]:
        """That of the named problem; or else those of jobs and of items."""
        return list(map(self.vocabulary, [self.problem] if self.problem else [None, KNAPSACK]))

    def keys_in(self, cells: Sequence[Any]) -> set[str]:
        return max((known.keys_in(cells) for known in self.vocabularies), key=len)

"""The instances that a search may try."""

import math
import operator
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from random import Random
from typing import Any

from ...oracle.batches import within
from ...problems.core.errors import InputError
from ...problems.core.field import Field
from ...problems.core.instance import Instance
from ...problems.core.problem import Problem
from ...problems.core.special_case import SpecialCase, imposed
from ...problems.core.units import Dimension
from ...problems.generators.shapes import SHAPES, Shape, uniform
from ...problems.names import PROBLEMS
from ..defaults import MAX_NUMBER as MAX_NUMBER
from ..targets.kinds import Case

MAX_SIZE = 40
MAX_FIXED_SIZE = 1000
MEASURED_SIZE = 6
# Below 1, as most schemes require: they divide by 1 - ε, or take its logarithm.
EPSILONS = tuple(
    map(Fraction, ("9/10", "1/2", "1/2", "1/3", "1/4", "1/5", "1/10", "1/10", "3/4", "1/20"))
)
FINE_EPSILONS = tuple(Fraction(1, k) for k in (30, 100, 300, 1000))
_SIZES = (1, *[2] * 3, *[3] * 8, *[4] * 12, *[5] * 12, *[6] * 9, *[7] * 6, *[8] * 4, 9, 9, 10)
_TRIES = 3000
_SPECIAL_SHARE = 0.15  # of random instances are put in a special case, such as equal lengths


def _well_below(ceiling: int) -> int:
    return ceiling if ceiling >= 10**6 else max(ceiling // 8, min(ceiling, 10))


class QuickRandom(Random):
    """Draws small ranges from one float. The standard way takes a tenth of a search's time."""

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        low, span = (0, start) if stop is None else (start, stop - start)
        if step == 1 and 0 < span < 2**32:
            return low + int(self.random() * span)
        return super().randrange(start, stop, step)

    def randint(self, a: int, b: int) -> int:
        span = b - a + 1
        return a + int(self.random() * span) if 0 < span < 2**32 else super().randint(a, b)

    def choice(self, seq: Any) -> Any:
        return seq[int(self.random() * len(seq))]


@dataclass(frozen=True)
class Space:
    problem: Problem
    assumptions: tuple[str, ...] = ()
    predicates: tuple[bytes, ...] = ()  # pickled
    edges: bool = False
    size: int | None = None
    epsilons: tuple[Fraction, ...] = ()  # empty if the target takes no ε
    max_size: int = MAX_SIZE
    max_time: int = MAX_NUMBER
    max_weight: int = MAX_NUMBER
    positive: bool = False  # dates, setups and costs are above 0 too

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def cases(self) -> list[SpecialCase]:
        return [self.problem.special_case(name) for name in self.assumptions]

    @cached_property
    def pinned(self) -> frozenset[str]:
        """The numbers that the user gave with --set, which may lie above the ceilings."""
        return frozenset(x.topic for x in self.cases if "=" in x.name)

    @cached_property
    def fixed(self) -> frozenset[str]:
        """The numbers that the assumptions hold constant."""
        neutral = self.problem.neutral.values()
        return self.pinned | {x.topic for x in self.cases if x.name in neutral}

    @cached_property
    def _tests(self) -> list[Callable[[Instance], bool]]:
        return [pickle.loads(predicate) for predicate in self.predicates]

    def least(self, field: Field) -> int | None:
        if field.values is not None:
            return field.values[0]
        if self.edges:
            return None if field.signed else 0
        if self.positive and field.dimension != "count" and field.attribute not in self.fixed:
            return 1
        return int(field.positive)

    def ceiling(self, dimension: Dimension, size: int) -> int:
        """The target was measured on few jobs. If it was slow there, more jobs get less."""
        time, weight = self.max_time, self.max_weight
        if size > MEASURED_SIZE and not self.size:
            time, weight = _well_below(time), _well_below(weight)
        return {"time": time, "weight": weight, "count": MAX_FIXED_SIZE}.get(
            dimension
        ) or time * weight

    def most(self, field: Field, size: int) -> int:
        """Dates lie anywhere within a schedule, which is longer than any one job."""
        if field.values is not None:
            return field.values[-1]
        # A delivery time or a rejection cost may be as large as a whole schedule, too.
        spans = field.signed or field.role == "date" or field.key in ("q", "e")
        return self.ceiling(field.dimension, size) * (2 * size + 2 if spans else 1)

    @cached_property
    def _range(self) -> Callable[[Field, int], tuple[float, float]]:
        @cache
        def allowed(field: Field, size: int) -> tuple[float, float]:
            if field.attribute in self.pinned:
                return -math.inf, math.inf
            most, least = self.most(field, size), self.least(field)
            return -most if least is None else least, most

        return allowed

    def _in_range(self, instance: Instance) -> bool:
        numbers, size, allowed, magnitude = instance.numbers(), instance.size, self._range, 0
        for field, column in numbers.items():
            values: Any = column
            if field.not_below and not self.edges and not self._above_floor(field, numbers):
                return False
            if not field.required and None in column:
                values = [x for x in column if x is not None]
            if values:
                low, high, (least, most) = min(values), max(values), allowed(field, size)
                if high > most or low < least:
                    return False
                magnitude = max(magnitude, high, -low)
        vars(instance)["magnitude"] = magnitude  # its cache: the oracle is about to ask for it
        return True

    def _above_floor(self, field: Field, numbers: dict[Field, Any]) -> bool:
        """Whether each job has this number, unless it is held constant, and it is not too low."""
        column, name = numbers[field], field.attribute
        if name in self.pinned or (None in column and name in self.fixed):
            return True
        floors = next(x for f, x in numbers.items() if f.attribute == field.not_below)
        return None not in column and all(map(operator.ge, column, floors))

    def _passes(self, instance: Instance) -> bool:
        try:
            return not self.predicates or all(test(instance) for test in self._tests)
        except Exception as error:
            raise InputError(
                f"the predicate raised {error!r}: let it return True or False"
            ) from None

    def contains(self, instance: Instance) -> bool:
        return (
            all(case.holds(instance) for case in self.cases)
            and self._in_range(instance)
            and self._passes(instance)
        )

    def admitted(self, instance: Instance) -> Instance | None:
        """The instance with the assumptions imposed, if it then lies in the space."""
        if not (0 < instance.size <= self.max_size) or self.size not in (None, instance.size):
            return None
        try:
            found = imposed(instance, self.cases)
        except InputError:
            return None
        return found if found and self._in_range(found) and self._passes(found) else None

    @cached_property
    def shapes(self) -> list[Shape]:
        """Every shape, brought under the ceilings, with small numbers more often than large."""
        usable = [shape for shape in SHAPES.values() if self.edges or not shape.edges]
        shapes = list(map(self.capped, usable))
        return shapes + [shape for shape in shapes if shape.name in ("small", "tight", "heavy")]

    def capped(self, shape: Shape) -> Shape:
        def under(column: list[int], ceiling: int, rng: Random) -> list[int]:
            if (top := max(column, default=0)) <= ceiling:
                return column
            if (spread := top - min(column)) < ceiling // 2:  # alike numbers keep their differences
                shift = top - max(ceiling // 10 ** rng.randrange(4), spread + 1)
                return [x - shift for x in column]
            return [x * (ceiling - 1) // top + 1 for x in column]

        def jobs(rng: Random, size: int) -> tuple[list[int], list[int]]:
            p, w = shape.jobs(rng, size)
            return under(p, self.ceiling("time", size), rng), under(
                w, self.ceiling("weight", size), rng
            )

        return replace(shape, jobs=jobs)

    @cached_property
    def cheaper(self) -> "Space":
        """Well inside any low ceilings: a slow target gets many more instances here."""
        size = (
            self.max_size if self.size or self.max_size > 15 else min(self.max_size, MEASURED_SIZE)
        )
        return replace(
            self,
            max_size=size,
            max_time=_well_below(self.max_time),
            max_weight=_well_below(self.max_weight),
        )

    def random_eps(self, rng: Random) -> Fraction | None:
        return rng.choice(self.epsilons) if self.epsilons else None

    def random_size(self, rng: Random) -> int:
        return self.size or min(rng.choice(_SIZES), self.max_size)

    def _without_zeros(self, instance: Instance) -> Instance:
        """Some problems have a 0 in nearly every draw, so rejecting those would take too long."""
        numbers = {
            field: [1 if x == 0 else x for x in column]
            for field, column in instance.numbers().items()
            if self.least(field) == 1
        }
        try:
            return instance.with_numbers(numbers)
        except InputError:
            return instance

    def drawn(self, rng: Random, size: int, shape: Shape, special: bool = True) -> Instance | None:
        """A random instance, if it lies in the space. With `special`, some are special cases."""
        instance, cases = self.problem.draw(rng, size, shape), self.problem.special_cases
        if special and rng.random() < _SPECIAL_SHARE and cases:
            instance = imposed(instance, [rng.choice(cases)]) or instance
        return self.admitted(self._without_zeros(instance) if self.positive else instance)

    def random_case(
        self,
        rng: Random,
        size: int | None = None,
        shapes: Sequence[Shape] = (),
        tries: int = _TRIES,
    ) -> Case | None:
        for attempt in range(tries):
            count = size if size and attempt < 50 else self.random_size(rng)
            instance = self.drawn(rng, count, rng.choice(shapes or self.shapes), not shapes)
            if instance and (self.size or count <= 3 or self._is_quick(instance, count == size)):
                return Case(instance, self.random_eps(rng))
        return None

    def _is_quick(self, instance: Instance, asked_for: bool) -> bool:
        """Whether the optimum can be had at once, or else by a method that is made for its size."""
        if self.problem.name in PROBLEMS and (asked_for or instance.size <= 10):
            return True
        return within(instance, 2**22 if asked_for else 2**20)

    def uniform_shape(self, longest: int, heaviest: int) -> Shape:
        def jobs(rng: Random, size: int) -> tuple[list[int], list[int]]:
            return uniform(rng, 1, longest, size), uniform(rng, 1, heaviest, size)

        return replace(SHAPES["small"], jobs=jobs)

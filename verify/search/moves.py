"""Small changes to an instance, of the kinds that bring an algorithm to its limits."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import cast

from ...oracle.batches import within
from ...problems.core.errors import InputError
from ...problems.core.field import Field
from ...problems.core.instance import Instance
from ...problems.core.units import Value
from ..targets.kinds import Case
from .space import EPSILONS, Space

ClaimedAnswer = tuple[list[int], int]
_MOST_WORK = 2**20  # of the oracle, on an instance that has gained a job
_MOST_LEVELS = 12


class _Draft:
    """The numbers of an instance, open to change. Each move is a method."""

    def __init__(
        self, rng: Random, case: Case, optimum: Value | None, fixed: frozenset[str]
    ) -> None:
        self.rng, self.optimum, self.eps, self.size = rng, optimum, case.eps, case.instance.size
        self.columns: dict[Field, list[int]] = {
            field: cast(list[int], list(column))
            for field, column in case.instance.numbers().items()
            if column and field.attribute not in fixed and (field.required or None not in column)
            if field.values is None or len(field.values) > 1
        }
        self.lengths: list[int] = []
        self.weights: list[int] = []
        self.dates: list[list[int]] = []
        self.setups: list[int] = []
        for field, column in self.columns.items():
            by_job = field.level == "job" and len(column) >= self.size
            if field.role == "date":
                self.dates.append(column)
            elif field.role == "delay" and field.level != "job":
                self.setups += column[: self.size]
            elif field.role == "length" and by_job:
                self.lengths = self.lengths or column
            elif field.role == "weight" and by_job and (field.key == "w" or not self.weights):
                self.weights = column

    def _entry(self, columns: list[list[int]] | None = None) -> ClaimedAnswer:
        column = self.rng.choice(columns or list(self.columns.values()))
        return column, int(self.rng.random() * len(column))

    def _step(self) -> int:
        return self.rng.choice((-1, 0, 0, 1))

    def nudge(self) -> None:
        column, k = self._entry()
        column[k] += self.rng.choice((-2, -1, -1, 1, 1, 2))

    def stretch(self) -> None:
        column, k = self._entry()
        reach = abs(column[k]) >> self.rng.choice((0, 0, 1, 2, 4)) or 1
        column[k] += self.rng.randint(-reach, reach)

    def to_extreme(self) -> None:
        column, k = self._entry()
        column[k] = self.rng.choice((0, 1, 1, 2, max(column) * 2, sum(column)))

    def tie(self) -> None:
        column, k = self._entry()
        dimension = next(f.dimension for f, x in self.columns.items() if x is column)
        other, j = self._entry([x for f, x in self.columns.items() if f.dimension == dimension])
        column[k] = other[j] + self._step()

    def transfer(self) -> None:
        """One number gains what another loses, so their sum stays."""
        column, k = self._entry()
        j = self.rng.randrange(len(column))
        amount = self.rng.randint(1, abs(column[j]) >> self.rng.choice((1, 2, 3, 5)) or 1)
        column[k], column[j] = column[k] + amount, column[j] - amount * (j != k)

    def move_alike(self) -> None:
        """Nearly equal numbers move together to one value. Worst cases are full of ties."""
        column, k = self._entry()
        old, reach = column[k], abs(column[k]) >> self.rng.choice((2, 3, 4, 30))
        step = abs(old) >> self.rng.choice((2, 3, 5)) or 1
        new = old + self.rng.randint(-step, step)
        column[:] = [new if abs(x - old) <= reach else x for x in column]

    def date_on_subset_sum(self) -> None:
        column, k = self._entry(self.dates)
        parts = self.lengths + self.setups * self.rng.randint(1, 2) or column
        shift = sum(x for x in parts if self.rng.random() < 0.5) + self._step() - column[k]
        for other in self.dates if self.rng.random() < 0.4 else [column]:
            if len(other) == len(column):  # d1 with d2, or a due date with its deadline
                other[k] += shift

    def one_huge_job(self) -> None:
        """A job grows, and the dates beyond its old length move with it."""
        job, factor = self.rng.randrange(self.size), self.rng.choice((2, 2, 3, 10))
        if self.lengths and self.rng.random() < 0.85:
            old = self.lengths[job]
            self.lengths[job] *= factor
            threshold = self.rng.choice((0, old))
            for column in self.dates:
                column[:] = [x + old * (factor - 1) * (x >= threshold) for x in column]
        if self.weights and self.rng.random() < 0.7:
            self.weights[job] = self.weights[job] * factor + self._step()

    def rescale(self) -> None:
        """A finer grain for times or weights, or a coarser one."""
        dimension, factor = self.rng.choice(("time", "weight")), self.rng.choice((2, 3, 10))
        finer = self.rng.random() < 0.7
        for field, column in self.columns.items():
            if dimension in field.dimension:
                column[:] = [x * factor if finer else x // factor for x in column]

    def largest(self) -> dict[str, int]:
        """The longest length and the heaviest weight."""
        own = {"time": self.lengths, "weight": self.weights}
        return {dimension: max(column) for dimension, column in own.items() if column}

    def _units(self) -> dict[str, int]:
        """For times and for weights, a number that the others may be near multiples of."""
        job, found = self.rng.randrange(self.size), {}
        for dimension, own in (("time", self.lengths), ("weight", self.weights)):
            numbers = [x for f, c in self.columns.items() if f.dimension == dimension for x in c]
            if numbers:
                usual = own[job] if own else self.rng.choice(numbers)
                found[dimension] = max(1, usual if self.rng.random() < 0.4 else max(own or numbers))
        return found

    def magnify(self) -> None:
        """Each number is a·L + b for a large L and a small b. L grows, and b stays.

        A bound that is only approached has tight instances of this form.
        """
        factor, parts = self.rng.choice((2, 3, 10, 100)), self.rng.choice((1, 1, 1, 2, 3))
        units = self._units()
        if len(units) > 1 and self.rng.random() < 0.3:
            del units[self.rng.choice(list(units))]
        for field, column in self.columns.items():
            if unit := units.get(field.dimension, 0) // parts:
                column[:] = [x + (x + unit // 2) // unit * unit * (factor - 1) for x in column]

    def scale_and_nudge(self) -> None:
        """Every number grows alike, and then one moves by a step that was too fine before."""
        factor = self.rng.choice((2, 4, 10, 100))
        for field, column in self.columns.items():
            if field.dimension != "count":
                column[:] = [x * factor for x in column]
        column, k = self._entry()
        column[k] += self.rng.choice((-1, 1)) * self.rng.choice((1, factor // 2, factor - 1))

    def snap(self) -> None:
        """Numbers are rounded to a few levels. A bound that is reached is often reached so."""
        self.round_to(self.rng.randint(1, 9), self._units())

    def round_to(self, levels: int, units: dict[str, int]) -> None:
        for field, column in self.columns.items():
            if unit := units.get(field.dimension):
                column[:] = [(x * levels + unit // 2) // unit for x in column]

    def like_ratio(self) -> None:
        """One job's weight for its length comes next to another's."""
        if self.lengths and self.weights:
            i, j = self.rng.randrange(self.size), self.rng.randrange(self.size)
            self.weights[i] = (
                self.weights[j] * self.lengths[i] // (self.lengths[j] or 1) + self._step()
            )

    def rounding_boundary(self) -> None:
        """A number goes just under a multiple of a unit that a scheme might round to."""
        column, k = self._entry([x for x in (self.weights, self.weights, self.lengths) if x])
        scale = self.rng.choice((max(column), sum(column), self.optimum or 1))
        unit = max(1, int(scale * (self.eps or Fraction(1, 2)) / self.size))
        column[k] = (column[k] // unit + self.rng.randint(0, 1)) * unit - self.rng.randint(0, 1)


_MOVES: list[Callable[[_Draft], None]] = [
    *[_Draft.nudge, _Draft.stretch, _Draft.date_on_subset_sum, _Draft.one_huge_job] * 2,
    _Draft.stretch,
    _Draft.to_extreme,
    _Draft.tie,
    _Draft.rescale,
    _Draft.magnify,
    _Draft.magnify,
    _Draft.scale_and_nudge,
    _Draft.snap,
    _Draft.transfer,
    _Draft.move_alike,
    _Draft.like_ratio,
    _Draft.rounding_boundary,
]


def _other_jobs(rng: Random, instance: Instance, resize: bool) -> Instance:
    """A job is copied over another, or jobs change places; with `resize`, one comes or goes."""
    jobs = list(range(instance.size))
    change = rng.randrange(4 if resize else 2)
    if change == 0:
        rng.shuffle(jobs)
    if change in (1, 2):
        jobs.append(rng.choice(jobs))
    if change in (1, 3):
        del jobs[rng.randrange(instance.size)]
    return instance.select(jobs)


def neighbour(
    rng: Random, space: Space, case: Case, optimum: Value | None, resize: bool
) -> Case | None:
    instance, eps = case
    if eps is not None and rng.random() < 0.08:
        # Only the default values of ε invite others; those that the user gave stay as they are.
        free = space.epsilons == EPSILONS and rng.random() < 0.5
        eps = Fraction(rng.randint(5, 99), 100) if free else space.random_eps(rng)
    if rng.random() < 0.1:
        instance = _other_jobs(rng, instance, resize and instance.size > 1)
        if instance.size > case.instance.size and not within(instance, _MOST_WORK):
            return None
    draft = _Draft(rng, Case(instance, eps), optimum, space.fixed)
    for _ in range(rng.choice((1, 1, 2, 3)) if draft.columns else 0):
        rng.choice(_MOVES)(draft)
    return _finished(draft, space, instance)


def roundings(rng: Random, space: Space, case: Case, resize: bool) -> Iterator[Case]:
    """The case in ever finer whole numbers. With `resize`, jobs of length 0 are left out."""
    for levels in range(1, _MOST_LEVELS + 1):
        draft = _Draft(rng, case, None, space.fixed)
        draft.round_to(levels, draft.largest())
        found = _finished(draft, space, case.instance, resize)
        yield from [found] if found else ()


def _finished(draft: _Draft, space: Space, instance: Instance, prune: bool = False) -> Case | None:
    kept = [job for job, length in enumerate(draft.lengths) if length] if prune else []
    for field, column in draft.columns.items():
        if (values := field.values) is not None:
            column[:] = [x if x in values else draft.rng.choice(values) for x in column]
        elif (least := space.least(field)) is not None and min(column) < least:
            column[:] = [max(x, least) for x in column]
    try:
        instance = instance.with_numbers(draft.columns)
        if 0 < len(kept) < len(draft.lengths) == instance.size:
            instance = instance.select(kept)
        found = space.admitted(instance)
    except InputError:
        return None
    return Case(found, draft.eps) if found else None

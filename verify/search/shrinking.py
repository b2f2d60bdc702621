"""Making a failing case small enough to check by hand, with the same kind of failure."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice
from random import Random
from typing import Any

from ...problems.core.errors import InputError
from ...problems.core.field import Field
from ...problems.core.instance import Instance
from ..targets.kinds import Case
from .climbing import climb
from .comparing import QuickReferee
from .confirmation import FreshReferee
from .ladders import plain_rung
from .phases import random_cases
from .space import EPSILONS, FINE_EPSILONS, MEASURED_SIZE, Space
from .trials import JudgedCase, Referee

MAX_TRIALS = 12_000
MAX_JOBS_TRIED = 100_000  # in all trials together, since large instances take longer
MAX_SECONDS = 20.0
_MANY_JOBS = 12
_STUCK_SECONDS = 4.0
_SEARCH_TRIALS = 600
_NEED_NO_PROOF = (
    *("suboptimal", "ratio", "infeasible-answer", "misreported", "false-infeasible"),
    *("no-answer", "crash", "exit", "hang", "memory"),
)

Change = Callable[[Field, int, int], int]  # the new number, from its field, position and value


def _complexity(case: Case) -> tuple[Any, ...]:
    numbers = [x for column in case.instance.numbers().values() for x in column if x is not None]
    eps = case.eps or Fraction(1)
    return (
        case.instance.size,
        len(numbers),
        getattr(case.instance, "m", 1) + sum(map(len, getattr(case.instance, "after", ()))),
        sum(map(abs, numbers)),
        sum(x < 0 for x in numbers),
        eps.denominator,
    )


def _changed(instance: Instance, change: Change) -> Iterator[Instance]:
    numbers = {
        field: [x if x is None else change(field, k, x) for k, x in enumerate(column)]
        for field, column in instance.numbers().items()
    }
    try:
        yield instance.with_numbers(numbers)
    except InputError:
        return


def _is_date(field: Field) -> bool:
    return field.role == "date"


def _entries(instance: Instance) -> list[tuple[Field, int, int]]:
    numbers = instance.numbers().items()
    found = [(f, k, x) for f, column in numbers for k, x in enumerate(column) if x]
    return sorted(found, key=lambda entry: -abs(entry[2]))


def _steps(value: int) -> list[int]:
    """Amounts by which to move a number towards 0, the boldest first."""
    size = abs(value)
    amounts = [size, size - 1, *(size >> shift for shift in range(1, size.bit_length())), 2]
    return [x if value > 0 else -x for x in dict.fromkeys(amounts) if 0 < x <= size]


def _sooner(by: int) -> Change:
    return lambda field, position, value: value - by * (_is_date(field) and value >= by)


def _pair_lowered(pair: set[tuple[Field, int]], halve: bool) -> Change:
    return lambda f, k, x: x if (f, k) not in pair else x // 2 if halve else x - 1


def _fewer_jobs(instance: Instance) -> Iterator[Instance]:
    jobs, entries = range(instance.size), _entries(instance)
    halvings = [instance.size >> shift for shift in range(1, instance.size.bit_length())]
    for count in dict.fromkeys((*halvings, 2)):
        starts = range(0, instance.size, count)
        runs = (jobs[start : start + count] for start in starts[:: -(1 + len(starts) // 25)])
        for gone in combinations(jobs, 2) if count == 2 and instance.size <= 8 else runs:
            rest = instance.select(job for job in jobs if job not in gone)
            yield rest
            # If they ran first, the others fare as before when every date is that much sooner.
            length = sum(x for f, k, x in entries if f.key == "p" and k in gone)
            yield from _changed(rest, _sooner(length))


def _fewer_jobs_reordered(instance: Instance) -> Iterator[Instance]:
    """A failure may hang on the place of a job in the list, which taking out another one shifts."""
    rng = Random(f"reorder/{instance.size}")
    for _ in range(24 if instance.size > MEASURED_SIZE else 0):
        yield instance.select(rng.sample(range(instance.size), instance.size - 1))


def _plainer_columns(instance: Instance) -> Iterator[Instance]:
    """Many jobs have too many numbers to lower one by one, so whole runs get the least value."""
    for parts in (1, 2, 4, 8) if instance.size > _MANY_JOBS else ():
        for field, column in instance.numbers().items():
            step = -(-len(column) // parts) or 1
            for start in range(0, len(column), step):
                run = [x and int(field.positive) for x in column[start : start + step]]
                with suppress(InputError):
                    numbers = [*column[:start], *run, *column[start + step :]]
                    yield instance.with_numbers({field: numbers})


def _simpler_structure(instance: Instance) -> Iterator[Instance]:
    yield from instance.regroupings()
    for field, column in instance.numbers().items():
        if not field.required and field.default is None:
            for k in (k for k, x in enumerate(column) if x is not None):
                yield instance.with_numbers({field: [*column[:k], None, *column[k + 1 :]]})


def _divided(dimension: str, divisor: int, up: bool) -> Change:
    def change(field: Field, position: int, value: int) -> int:
        if dimension not in field.dimension:
            return value
        return max((value + up * (divisor - 1)) // divisor, min(value, int(field.positive)))

    return change


def _lowered(step: int, affected: Callable[[Field, int, int], bool]) -> Change:
    return lambda field, position, value: value - step * affected(field, position, value)


def _coarser(instance: Instance) -> Iterator[Instance]:
    entries = _entries(instance)
    for dimension in ("time", "weight"):
        values = sorted({abs(x) for field, _, x in entries if field.dimension == dimension})
        divisors = {*values[:2], *values[-1:], *(x // 4 for x in values[:1]), 1000, 10, 3, 2}
        for divisor in sorted((x for x in divisors if x > 1), reverse=True):
            for up in (False, True):
                yield from _changed(instance, _divided(dimension, divisor, up))


def _together(field: Field, position: int, value: int) -> Iterator[Change]:
    """One number alone; with its whole column; with its equals; and with the dates after it."""

    def itself(f: Field, k: int, x: int) -> bool:
        return f is field and k == position

    groups: list[Callable[[Field, int, int], bool]] = [
        itself,
        lambda f, k, x: f.dimension == field.dimension and abs(x) >= abs(value),
        lambda f, k, x: (
            itself(f, k, x) or (f.dimension == field.dimension and _is_date(f) and x >= value)
        ),
        lambda f, k, x: f is field,
    ]
    for step in _steps(value):
        for group in groups:
            yield _lowered(step, group)


def _lower_numbers(instance: Instance) -> Iterator[Instance]:
    entries = _entries(instance)
    for entry in entries:
        for change in _together(*entry):
            yield from _changed(instance, change)


def _lower_pairs(instance: Instance) -> Iterator[Instance]:
    for one, other in combinations(_entries(instance) if instance.size <= 6 else (), 2):
        for halve in (True, False):
            yield from _changed(instance, _pair_lowered({one[:2], other[:2]}, halve))


_FEWER = (_fewer_jobs, _fewer_jobs_reordered)
_SIMPLER = (_plainer_columns, _simpler_structure, _coarser, _lower_numbers, _lower_pairs)


class Shrinker:
    def __init__(
        self, referee: Referee, space: Space, failing: JudgedCase, one_by_one: bool = False
    ) -> None:
        self.referee, self.space, self.best = referee, space, failing
        self.kind, self.tried = failing.judgement.kind, {failing.case}
        # A failure that costs a process or a time-out is looked for one case at a time.
        self.costly = one_by_one or self.kind in ("hang", "memory", "exit")
        self.jobs_tried = 0
        self.stop_at = time.monotonic() + (_STUCK_SECONDS if self.costly else MAX_SECONDS)

    @property
    def may_go_on(self) -> bool:
        spent = len(self.tried) >= MAX_TRIALS or self.jobs_tried >= MAX_JOBS_TRIED
        return not spent and time.monotonic() < self.stop_at

    def _take_best(self, trials: Iterable[JudgedCase]) -> bool:
        same = [trial for trial in trials if trial.judgement.kind == self.kind]
        before = self.best
        self.best = min([before, *same], key=lambda trial: _complexity(trial.case))
        return self.best is not before

    def _trials(self, cases: list[Case]) -> list[JudgedCase]:
        self.jobs_tried += sum(case.instance.size for case in cases)
        referee = self.referee
        if not isinstance(referee, FreshReferee):
            # A proof takes long near the oracle's limit, so a batch is cut off at the deadline.
            kind = QuickReferee if self.kind in _NEED_NO_PROOF else Referee
            deadline = None if self.costly else self.stop_at
            referee = kind(referee.runner, referee.claim, deadline, patient=False)
        return list(referee.trials(cases))

    def _try(self, cases: Iterable[Case]) -> bool:
        limit, space = _complexity(self.best.case), self.space
        count = 1 if self.costly else 24 if limit[0] <= _MANY_JOBS else 6
        fresh = (
            case
            for case in cases
            if case.instance.size and space.size in (None, case.instance.size)
            if case not in self.tried
            and _complexity(case) < limit
            and space.contains(case.instance)
        )
        while self.may_go_on and (batch := list(dict.fromkeys(islice(fresh, count)))):
            self.tried.update(batch)
            if self._take_best(self._trials(batch)):
                return True
        return False

    def _one_pass(self, candidates: Callable[[Instance], Iterator[Instance]]) -> bool:
        instance, eps = self.best.case
        return self._try(Case(candidate, eps) for candidate in candidates(instance))

    def _descend(self, passes: Sequence[Callable[[Instance], Iterator[Instance]]]) -> None:
        epsilons = self.space.epsilons + FINE_EPSILONS * (self.space.epsilons == EPSILONS)
        while self.may_go_on:
            before = self.best
            for candidates in passes:
                while self._one_pass(candidates):
                    pass
            self._try(Case(self.best.case.instance, eps) for eps in epsilons)
            if self.best is before:
                return

    def _search_among(self, size: int, most: int) -> bool:
        """A local minimum may not be the smallest failure, so look afresh among fewer jobs."""
        rng, eps = Random(f"shrink/{size}"), self.best.case.eps
        space = replace(self.space, max_size=max(self.space.max_size, size))
        if eps in FINE_EPSILONS:
            space = replace(space, epsilons=(eps,))
        starts = random_cases(rng, space, size)
        if size > MEASURED_SIZE:
            starts = plain_rung(space, size).cases(rng)
        plan = climb(rng, space, self.referee.claim, starts, first=min(most, 125))
        (_, cases), count = next(plan), 0
        while self.may_go_on and cases and count < most:
            trials = self._trials(cases)
            if self._take_best(trials):
                return True
            count += len(cases)
            cases = plan.send(trials)[1] if trials else []
        return False

    def shrink(self) -> JudgedCase:
        searches = not self.costly and not self.space.size
        # The number of jobs comes first, since lowering many numbers may use up the trials.
        self._descend(_FEWER)
        while searches and (size := self.best.case.instance.size) > _MANY_JOBS:
            if not self._search_among(size - 1, 1000 // size + 4):
                break
            self._descend(_FEWER)
        self._descend(_FEWER + _SIMPLER)
        sizes = range(2, min(self.best.case.instance.size, MEASURED_SIZE) if searches else 0)
        if any(self._search_among(size, _SEARCH_TRIALS) for size in sizes):
            self._descend(_FEWER + _SIMPLER)
        return self.best

"""The data of an instance on machines, and one job's length and cost."""

import math
import numbers
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, ClassVar

from ..core import exact_json
from ..core.errors import DefinitionError, InputError, shown
from ..core.field import Field
from ..core.job_instance import JobInstance
from ..core.problem import Problem
from ..core.units import Dimension, Value, simplest
from .environment import Environment
from .objectives import Formula, Objective


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MachineProblem(Problem):
    """α|β|γ. With `length`, how long a job takes depends on when or where it runs."""

    environment: Environment
    objective: Objective
    length: Formula | None = None

    @property
    def signed(self) -> bool:
        return self.objective.signed

    @cached_property
    def rejects(self) -> bool:
        return "rej" in self.environment

    @cached_property
    def waits(self) -> bool:
        """Whether the start times are a choice, beside the order."""
        return self.objective.waiting and "no-idle" not in self.environment

    @cached_property
    def positional(self) -> bool:
        """Whether a job's length or cost depends on how many jobs precede it on its machine."""
        return "position" in self.objective.formula or "position" in (self.length or ())

    @cached_property
    def shared(self) -> frozenset[str]:
        """The parameters that are one number for all jobs."""
        return frozenset(field.parameter for field in self.fields if field.level == "instance")

    @cached_property
    def by_parameter(self) -> dict[str, Field]:
        return {field.parameter: field for field in self.fields}


def _unless_a_field(value: Any) -> Any:
    """The column that an instance has where its problem has no such field."""
    return cached_property(lambda instance: (value,) * instance.size)


class Jobs(JobInstance):
    """Every instance has these attributes. Those that are not its fields have neutral values.

    On unrelated machines `p[j]` is a row, so use `lengths`.
    """

    definition: ClassVar[MachineProblem]

    m: int = 1
    r: Sequence[int] = _unless_a_field(0)
    q: Sequence[int] = _unless_a_field(0)
    deadline: Sequence[int | None] = _unless_a_field(None)
    after: Sequence[Sequence[int]] = _unless_a_field(())
    setups: Sequence[Sequence[int]] = ()
    breaks: Sequence[Sequence[int]] = ()
    w: Sequence[int] = cached_property(  # type: ignore[assignment]
        lambda instance: (10**instance.units.weight,) * instance.size
    )
    d: Sequence[int]
    e: Sequence[int]
    a: Sequence[int]

    def _validate(self) -> None:
        super()._validate()
        environment, size = self.definition.environment, self.size
        if environment.machines == "R":
            self._check_rows()
        if "prec" in environment:
            self._check_predecessors()
        if "s_ij" in environment and list(map(len, self.setups)) != [size] * size:
            raise InputError(f"setups is no {size} × {size} table: give a row and a column a job")
        for position, pause in enumerate(self.breaks):
            if len(pause) != 2 or pause[0] >= pause[1]:
                given = [self.units.restore(time, "time") for time in pause]
                raise InputError(
                    f"breaks[{position}] is {shown(exact_json.dumps(given))}: "
                    "give [from, to], with from before to"
                )

    def _check_rows(self) -> None:
        rows: Any = self.p
        if self.m is None:
            self._store("m", max(1, len(rows[0])) if rows else 1)
        for job, row in enumerate(rows):
            if len(row) != self.m:
                raise InputError(
                    f"jobs[{job}].p has {len(row)} lengths: give one for each of the "
                    f"{self.m} machines"
                )

    def _check_predecessors(self) -> None:
        for job, before in enumerate(self.after):
            if before and not 0 <= before[0] <= before[-1] < self.size:
                raise InputError(
                    f"jobs[{job}].after is {shown(list(before))}: "
                    f"positions run from 0 to {self.size - 1}"
                )
        try:
            TopologicalSorter(dict(enumerate(self.after))).prepare()
        except CycleError as error:
            named = len(self.ids) == self.size
            cycle = " before ".join(str(self.ids[job] if named else job) for job in error.args[1])
            raise InputError(
                f"the jobs in `after` form a cycle, {cycle[:400]}: remove one of its arcs"
            ) from None

    @property
    def maximise(self) -> bool:
        return self.definition.objective.maximise

    @property
    def value_dimension(self) -> Dimension:
        return self.definition.objective.dimension

    def lengths(self, machine: int = 0) -> Sequence[int]:
        """Each job's `p` on that machine."""
        if self.definition.environment.machines != "R":
            return self.p
        return self._by_machine[machine]

    @cached_property
    def _by_machine(self) -> list[Sequence[int]]:
        rows: Any = self.p
        return [[row[machine] for row in rows] for machine in range(self.m)]

    def setup_before(self, job: int, previous: int | None) -> int:
        return self.setups[job if previous is None else previous][job] if self.setups else 0

    @cached_property
    def ordered_breaks(self) -> list[Sequence[int]]:
        """Those that overlap are joined, so both their starts and their ends rise."""
        joined: list[Sequence[int]] = []
        for pause, resume in sorted(self.breaks, key=tuple):
            if joined and pause < joined[-1][1]:
                joined[-1] = joined[-1][0], max(joined[-1][1], resume)
            else:
                joined.append((pause, resume))
        return joined

    @cached_property
    def work(self) -> Value | float:
        """At least the time that all jobs and setups take; infinite if a start can change it."""
        length, jobs = self.definition.length, range(self.size)
        machines = range(1 if self.definition.identical_machines else self.m)
        setups = sum(map(max, zip(*self.setups, strict=True)))
        if length is None:
            return setups + sum(map(max, zip(*map(self.lengths, machines), strict=True)))
        if "start" in length:
            return math.inf
        places = [(k, machine) for k in jobs for machine in machines]
        return setups + sum(max(self.duration(job, 0, *at) for at in places) for job in jobs)

    @property
    def horizon(self) -> Value | float:
        """No job ends after this if each starts as early as it can."""
        return max(0, *self.r, *(end for _, end in self.breaks), 0) + self.work

    @cached_property
    def latest_date(self) -> int:
        dates = (x for f, column in self.numbers().items() if f.role == "date" for x in column)
        return max(0, *filter(None, dates), 0)

    @cached_property
    def latest(self) -> tuple[int, ...]:
        """Each job's deadline; a job without one gets a deadline that can never bind."""
        if None not in self.deadline:
            return tuple(self.deadline)  # type: ignore[arg-type]
        work, environment = self.work, self.definition.environment
        if work == math.inf:
            never = 10**100
        elif environment.delays or self.definition.waits:
            never = 1 + self.latest_date + math.ceil(work)
        else:
            never = 1 + max(self.latest_date, math.ceil(work))
        return tuple(never if limit is None else limit for limit in self.deadline)

    def column(self, name: str, machine: int = 0) -> Sequence[Any]:
        """A formula's parameter for each job: a field, or `n`."""
        if (known := self._known_columns.get((name, machine))) is not None:
            return known
        field = self.definition.by_parameter.get(name)
        stored: Any
        if name == "n":
            stored = [self.size] * self.size
        elif name in ("p", "deadline"):
            stored = self.lengths(machine) if name == "p" else self.latest
        elif field is None:
            stored = getattr(self, name)
        elif field.level == "job":
            stored = vars(self)[field.attribute]
        else:
            stored = [vars(self)[field.attribute]] * self.size
        if field and self.definition.objective.formula.own:
            stored = self.unscaled(stored, field.dimension)
        self._known_columns[name, machine] = stored
        return self._known_columns[name, machine]

    def unscaled(self, stored: Any, dimension: Dimension) -> Any:
        """A user's formula may hold constants, so it is given the numbers that the user wrote."""
        if not (places := self.units.places(dimension)) or stored is None:
            return stored
        if isinstance(stored, list | tuple):
            return [self.unscaled(part, dimension) for part in stored]
        exact = stored * Fraction(1, 10**places)
        return simplest(exact) if isinstance(exact, Fraction) else exact

    @cached_property
    def _known_columns(self) -> dict[tuple[str, int], Sequence[Any]]:
        return {}

    def _row(self, formula: Formula, job: int, machine: int, **given: Any) -> list[Any]:
        row = []
        for name in formula.parameters:
            if name not in given:
                row.append(self.column(name, machine)[job])
            elif formula.own and name != "position":
                row.append(self.unscaled(given[name], "time"))
            else:
                row.append(given[name])
        return row

    def duration(self, job: int, start: Any, position: int, machine: int = 0) -> Any:
        """How long the job takes if it starts then and there."""
        if (length := self.definition.length) is None:
            return self.lengths(machine)[job]
        row = self._row(length, job, machine, start=start, position=position)
        (found,) = self.evaluated(length, [row])
        if found is None or found < 0:
            raise self.fault(length, row, f"gave the length {found}: give 0 or more")
        found = found * 10**self.units.time
        if isinstance(found, Fraction) and found.denominator > 1 and self.definition.waits:
            raise self.fault(length, row, f"gave {found}: with waiting=True, round the length")
        return simplest(found) if isinstance(found, Fraction) else found

    def job_cost(self, job: int, start: Any, end: Any, position: int, machine: int = 0) -> Any:
        """What the job costs if it runs then and there; None if the definition forbids that."""
        formula = self.definition.objective.formula
        row = self._row(formula, job, machine, C=end, start=start, position=position)
        return self.evaluated(formula, [row])[0]

    def rejection_costs(self) -> Sequence[Value]:
        return self.column("e")

    def evaluated(self, formula: Formula, rows: Iterable[Sequence[Any]]) -> list[Any]:
        """The formula's exact result for each row of arguments; None stands for infeasible."""
        function = formula.function
        if not formula.own:
            return [function(*row) for row in rows]
        results = []
        for row in rows:
            try:
                found = function(*row)
            except (Exception, SystemExit) as error:
                raise self.fault(formula, row, f"raised {shown(repr(error), 200)}", error) from None
            results.append(found if type(found) is int else self._exact(formula, row, found))
        return results

    def _exact(self, formula: Formula, row: Sequence[Any], found: Any) -> Any:
        if found is None or getattr(found, "symbolic", False):
            return found
        if type(found).__name__ in ("bool", "bool_"):
            return int(found)
        if isinstance(found, numbers.Rational):
            return simplest(Fraction(int(found.numerator), int(found.denominator)))
        if isinstance(found, Decimal) and found.is_finite():
            return simplest(Fraction(found))
        remedy = "return an integer, a Fraction, or None for infeasible"
        if isinstance(found, numbers.Real):
            if found == (-math.inf if self.maximise else math.inf):
                return None
            if float(found).is_integer() and abs(float(found)) < 2**53:
                return math.floor(found)
            remedy = "floats round, so write Fraction(a, b) or a // b in place of a / b"
        raise self.fault(formula, row, f"returned {shown(found)}: {remedy}")

    def fault(
        self, formula: Formula, row: Sequence[Any], what: str, error: BaseException | None = None
    ) -> DefinitionError:
        """The error of a user's formula, with its line, its arguments and the instance."""
        code = getattr(getattr(formula.function, "__wrapped__", formula.function), "__code__", None)
        file, line = (code.co_filename, code.co_firstlineno) if code else ("its file", 0)
        for frame in traceback.extract_tb(error.__traceback__) if error else ():
            line = frame.lineno or line if frame.filename == file else line
        given = ", ".join(f"{k} = {shown(x)}" for k, x in zip(formula.parameters, row, strict=True))
        instance = exact_json.dumps(self.to_json())
        return DefinitionError(
            f"the definition of {self.problem} ({Path(file).name}, line {line}) {what}. "
            f"It was given {given or 'nothing'}, of the instance "
            f"{instance[:2000]}{'…' * (len(instance) > 2000)}: mend the definition"
        )

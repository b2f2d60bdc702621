"""The machines (α) and the constraints (β) of a problem, and the fields that they bring."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..core.field import DEADLINE, Field
from ..core.structured_fields import JobListField, PairsField, RowsField

MAX_MACHINES = 10_000

MACHINE_COUNT = Field(
    "m",
    "m",
    "instance",
    "structure",
    "number of machines",
    values=range(1, MAX_MACHINES + 1),
    headings=("machines", "number of machines"),
)
RELEASE_DATE = Field(
    "r",
    "r",
    "job",
    "date",
    "release date",
    headings=(
        "release",
        "release time",
        "released",
        "ready",
        "ready time",
        "ready date",
        "arrival",
        "arrival time",
        "arrival date",
        "earliest start",
        "available from",
        "not before",
    ),
)
DELIVERY = Field("q", "q", "job", "delay", "delivery time", headings=("tail", "tail time"))
PREDECESSORS = JobListField(
    "after",
    "after",
    "job",
    "structure",
    "predecessor",
    required=False,
    headings=(
        "pred",
        "prec",
        "precedence",
        "depends on",
        "dependency",
        "dependencies",
        "prerequisite",
        "immediate predecessor",
        "preceded by",
    ),
)
SETUPS = PairsField("setups", "setups", "instance", "delay", "setup time")
BREAKS = RowsField(
    "breaks", "breaks", "instance", "date", "break", required=False, headings=("downtime",)
)


@dataclass(frozen=True)
class Constraint:
    """One β. The field of `rej` depends on the objective, so it is added with that."""

    name: str
    meaning: str
    field: Field | None = None
    one_machine: bool = False
    excludes: tuple[str, ...] = ()


# In the order in which a problem's name lists them.
CONSTRAINTS = {
    constraint.name: constraint
    for constraint in (
        Constraint("r_j", "a job starts at its `r` or later", RELEASE_DATE),
        Constraint("q_j", "with Cmax only: a job counts as done at C + `q`", DELIVERY),
        Constraint("deadline", "a job ends by its `deadline`, if it has one", DEADLINE),
        Constraint("prec", "a job starts when those in its `after` have ended", PREDECESSORS),
        Constraint("rej", "a job may be left out, which costs its `e`", excludes=("prec",)),
        Constraint(
            "s_ij",
            "`setups[i][j]` comes between i and j, and `setups[j][j]` before a first job j",
            SETUPS,
            one_machine=True,
        ),
        Constraint(
            "nr-a",
            "no job overlaps any [from, to] of `breaks`",
            BREAKS,
            one_machine=True,
            excludes=("s_ij",),
        ),
        Constraint("no-idle", "the machine works from 0 without a pause", one_machine=True),
        Constraint("p_j=1", "every length is 1", excludes=("p_j=p",)),
        Constraint("p_j=p", "all jobs have one length"),
        Constraint("d_j=d", "all jobs have one due date"),
    )
}
MACHINE_KINDS = {
    "1": "one machine; the answer is a `sequence`",
    "P": "identical machines: `m` of them, or P3 for three; the answer is `machines`",
    "R": "unrelated machines, likewise; a job's `p` is a list by machine",
}


@dataclass(frozen=True)
class Environment:
    machines: Literal["1", "P", "R"] = "1"
    count: int | None = 1  # None where each instance gives its own `m`
    constraints: frozenset[str] = frozenset()

    def __contains__(self, constraint: str) -> bool:
        return constraint in self.constraints

    def __str__(self) -> str:
        alpha = self.machines + (str(self.count or "") if self.parallel else "")
        return f"{alpha}|{','.join(name for name in CONSTRAINTS if name in self)}"

    @cached_property
    def parallel(self) -> bool:
        return self.machines != "1"

    @cached_property
    def delays(self) -> bool:
        """Whether a job may be unable to start as soon as the one before it ends."""
        return not self.constraints.isdisjoint(("r_j", "s_ij", "nr-a"))

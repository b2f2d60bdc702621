"""A user's model as plain data, which crosses between processes, and what solving it gives."""

from fractions import Fraction
from typing import Literal, NamedTuple

Exact = int | Fraction
Number = Exact | float
Weighted = list[tuple[int, Number]]  # each variable's position, with its coefficient

LOOSE, TIGHT = "model-too-loose", "model-too-tight"


class Column(NamedTuple):
    name: str
    low: Number
    high: Number
    integer: bool


class Row(NamedTuple):
    terms: Weighted
    low: Number
    high: Number


class Linear(NamedTuple):
    """A linear program, perhaps with integer variables. A missing bound is infinite."""

    columns: list[Column]
    rows: list[Row]
    objective: Weighted
    constant: Number
    maximise: bool
    exact_below: int = 2**53  # a float this large may have lost digits on its way here

    def coefficients(self) -> list[Number]:
        return [c for terms in (self.objective, *(x.terms for x in self.rows)) for _, c in terms]

    def ranges(self) -> list[tuple[Number, Number]]:
        return [(x.low, x.high) for x in self.columns] + [(x.low, x.high) for x in self.rows]


class ModelFile(NamedTuple):
    """The bytes of an LP or MPS file. `folder` is where the target wrote it, if it did."""

    name: str
    content: bytes
    folder: str = ""

    @property
    def is_from_pulp(self) -> bool:
        titled = self.content.startswith(b"\\* ") and b"Pyomo" not in self.content[:20]
        return titled or self.content.startswith(b"*SENSE:")


class CpText(NamedTuple):
    """A CP-SAT model, in the text format of its proto."""

    text: str


Formulation = Linear | ModelFile | CpText


class Outcome(NamedTuple):
    """One solver's word on a model. Values are those of the model's own objective."""

    solver: str
    status: Literal["optimal", "infeasible", "unbounded", "unknown", "failed", "invalid"]
    value: Exact | None = None
    point: tuple[float, ...] = ()
    reason: str = ""
    maximise: bool | None = None  # None if the objective is constant
    relaxed: float | None = None  # the optimum of a MILP's LP relaxation
    work: float = 0  # repeats from run to run; 1 is about a hundredth of a second


class Goal(NamedTuple):
    """A value for the model's objective to reach, or `strictly` to beat."""

    value: Exact
    maximise: bool
    strictly: bool = False

    def is_met_by(self, value: Exact) -> bool:
        if value == self.value:
            return not self.strictly
        return (value > self.value) == self.maximise


class Witness(NamedTuple):
    """A solution that meets every constraint in exact arithmetic."""

    value: Exact
    variables: dict[str, Exact]


class Findings(NamedTuple):
    """What one instance showed about a model, besides its verdict."""

    variables: dict[str, Exact] | None = None  # of a solution that is too good
    gap: Fraction | None = None  # of the LP relaxation, as a share of the optimum
    slip: str = ""  # what the solver got wrong
    right: bool = False  # whether exact arithmetic showed the model right despite the slip

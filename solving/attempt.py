"""What came of running a method on an instance, with its answer costed again."""

from dataclasses import dataclass, field
from typing import Literal

from ..problems.core.answers import Answer
from ..problems.core.errors import InfeasibleAnswerError
from ..problems.core.instance import Instance
from ..problems.core.solution import Solution
from ..problems.core.units import Value

TIME_IS_UP = "the time limit was reached"

# finished: its claim applies. stopped: a limit was reached first. The others left no answer.
State = Literal[
    "finished",
    "stopped",
    "unsupported",
    "no-answer",
    "crash",
    "exit",
    "hang",
    "memory",
    "too-large",
]


@dataclass(slots=True)
class Attempt:
    state: State = "finished"
    answer: Answer | None = None
    value: Value | None = None  # by the cost function; None if there is no feasible answer
    reported: Value | None = None  # by the method
    bound: Value | None = None
    infeasible: bool = False  # says the method
    reason: str = ""  # why the answer is infeasible, or why there is none
    seconds: float = 0
    details: dict[str, str | int | bool] = field(default_factory=dict)

    @staticmethod
    def costed(instance: Instance, answer: Answer | None, reported: Value | None) -> "Attempt":
        if answer is None:
            return Attempt(reported=reported)
        try:
            return Attempt("finished", answer, instance.cost(answer), reported)
        except InfeasibleAnswerError as error:
            return Attempt("finished", answer, None, reported, reason=str(error))

    @staticmethod
    def of(instance: Instance, solution: Solution) -> "Attempt":
        attempt = Attempt.costed(instance, solution.answer, solution.value)
        attempt.bound, attempt.infeasible = solution.bound, solution.infeasible
        attempt.details = solution.details
        if not solution.finished:
            attempt.state, attempt.reason = "stopped", TIME_IS_UP
        return attempt

    @property
    def consistent(self) -> bool:
        """Whether it finished with a feasible answer that is worth what it said."""
        return (
            self.state == "finished"
            and self.value is not None
            and self.reported in (None, self.value)
        )

"""What a method hands back. Nothing in it is believed until it has been costed again."""

from dataclasses import dataclass, field

from .answers import Answer
from .units import Value


@dataclass(frozen=True)
class Solution:
    """An answer and what its maker says of it.

    `value` is what the maker believes the answer is worth. `bound` is a value that it has proved
    no answer can beat. `infeasible` asserts that no feasible answer exists. `finished` is false
    when the method stopped early, so that its claim does not apply to this answer.
    """

    answer: Answer | None = None
    value: Value | None = None
    bound: Value | None = None
    infeasible: bool = False
    finished: bool = True
    details: dict[str, str | int | bool] = field(default_factory=dict, compare=False)


INFEASIBLE = Solution(infeasible=True)

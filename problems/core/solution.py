"""What a method hands back. Nothing in it is believed until it has been costed again."""

from dataclasses import dataclass, field

from .answers import Answer
from .units import Value


@dataclass(frozen=True)
class Solution:
    """An answer, and what its maker says of it. A checked function may return one.

    Parameters
    ----------
    answer
        A sequence, or whatever kind of answer the problem has.
    value
        What the maker believes the answer is worth.
    bound
        A value that the maker has proved no answer can beat.
    infeasible
        Asserts that no feasible answer exists.
    finished
        False if the method stopped early, so that its claim does not apply to this answer.
    details
        Facts on how it was found, such as the solver.

    Examples
    --------
    >>> Solution([1, 0], value=3).value
    3
    """

    answer: Answer | None = None
    value: Value | None = None
    bound: Value | None = None
    infeasible: bool = False
    finished: bool = True
    details: dict[str, str | int | bool] = field(default_factory=dict, compare=False)


INFEASIBLE = Solution(infeasible=True)

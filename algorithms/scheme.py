"""From an algorithm with an absolute error to an FPTAS. The proof is in docs/proofs.md."""

import math
from collections.abc import Callable
from fractions import Fraction

from ..problems.core.answers import Answer
from ..problems.core.claim import FPTAS
from ..problems.core.instance import Instance
from ..problems.core.solution import Solution
from ..runtime.limits import offer


def scheme(
    instance: Instance,
    eps: Fraction,
    answer: Answer,
    bound: int,
    improve: Callable[[Answer, int], Answer],
) -> Solution:
    """Tighten an answer and a bound until they are within ε of each other.

    `improve(answer, error)` returns an answer within `error` of the optimum, unless the one it
    was given already is. Its time must be polynomial in (the larger of value and bound) / error.
    """
    value = int(instance.cost(answer))
    while not FPTAS.allows(value, bound, instance.maximise, eps):
        offer(Solution(answer, value, bound))
        low, high = sorted((value, bound))
        error = high // 4 if high > 4 * low else math.floor(eps * low)
        candidate = improve(answer, error)
        if instance.better(instance.cost(candidate), value):
            answer, value = candidate, int(instance.cost(candidate))
        bound = min(bound, value + error) if instance.maximise else max(bound, value - error)
    return Solution(answer, value, bound)

"""`exact` and `fptas` for batch delivery. The proofs are in docs/proofs.md."""

from bisect import bisect_left
from fractions import Fraction

from ...problems import BatchDelivery, Solution
from ...problems.core.answers import Answer
from ...runtime.limits import offer
from ..orders import by_due_date
from ..scheme import scheme
from .batches import completed, implied_due_dates
from .scan import Scan
from .steiner_zhang_mw import feasibility_check


def _max_weight(instance: BatchDelivery) -> Solution:
    d = implied_due_dates(instance)
    order = by_due_date(d)

    def heavier_early(weight: int) -> list[list[int]] | None:
        jobs = [job for job in order if instance.w[job] > weight]
        return feasibility_check(jobs, instance.p, d, instance.setup)

    weights = sorted({0, *instance.w})
    least = weights[bisect_left(weights, True, key=lambda w: heavier_early(w) is not None)]
    return Solution(completed(heavier_early(least) or [], order), least)


def _first_answer(instance: BatchDelivery, scan: Scan, beam: int) -> Answer:
    one_batch = instance.plain_answer()
    return scan.best(instance.cost(one_batch), beam) or one_batch


def exact(instance: BatchDelivery) -> Solution:
    """Optimal batches and their cost, in Õ(n³ · min(d_max, Σw + q)) time.

    A dynamic program over the structure in Steiner and Zhang's Propositions 2.1 to 2.4, pruned by
    a Lagrangian bound and by the cost that a beam search finds first.
    """
    if instance.objective == "max-weight" or not instance.size:
        return _max_weight(instance)
    scan = Scan(instance, instance.w, instance.delivery_cost)
    answer = _first_answer(instance, scan, beam=120)
    offer(Solution(answer, bound=scan.bound))
    answer = scan.best(instance.cost(answer)) or answer
    return Solution(answer, instance.cost(answer))


def fptas(instance: BatchDelivery, eps: Fraction) -> Solution:
    """Batches that cost at most 1 + `eps` times the least, and a bound, in Õ(n³/ε²) time.

    It runs the dynamic program of `exact` on rounded weights and a rounded delivery cost.

    Source: our own; see docs/proofs.md.
    """
    if instance.objective == "max-weight" or not instance.size:
        return _max_weight(instance)
    price = instance.delivery_cost

    def improve(answer: Answer, error: int) -> Answer:
        cheap = 2 * price <= error
        unit = (error - price * cheap) // (2 * instance.size + 1) + 1
        rounded = Scan(instance, [w // unit for w in instance.w], price // unit, not cheap)
        # A schedule that is better by more than the error comes out under this limit.
        return (
            rounded.best(max(0, instance.cost(answer) - error + price * cheap) // unit + 1)
            or answer
        )

    scan = Scan(instance, instance.w, price)
    return scheme(instance, eps, _first_answer(instance, scan, beam=1), scan.bound, improve)

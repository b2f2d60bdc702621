"""The claims inside Steiner and Zhang's scheme."""

from fractions import Fraction

from ...problems import BatchDelivery
from .steiner_zhang_fptas import first_bound, range_algorithm, range_and_bound


def range_answers(instance: BatchDelivery, optimum: int, eps: Fraction) -> str | None:
    """Check both of R's answers where they are closest to failing.

    R must find nothing for u just below the optimum, and must find a schedule for u = OPT/(1 − ε).
    """
    eps = eps / (1 + eps)  # keep ε below 1, or OPT > (1 − ε)u would say nothing
    for u in (optimum - Fraction(1, 2), Fraction(optimum), optimum / (1 - eps)):
        batches = range_algorithm(instance, u, eps) if u >= 0 else None
        if batches is not None and instance.cost(batches) > u:
            return f"R({u}, {eps}) returns a schedule of cost {instance.cost(batches)}"
        if batches is None and optimum <= (1 - eps) * u and u >= 0:
            return f"R({u}, {eps}) finds nothing"
    return None


def corollary_4_1(instance: BatchDelivery, optimum: int, eps: Fraction) -> str | None:
    bound = first_bound(instance)
    return None if bound <= optimum <= instance.size * bound else f"v′ = {bound}"


def bracket(instance: BatchDelivery, optimum: int, eps: Fraction) -> str | None:
    bound = range_and_bound(instance) if first_bound(instance) else 0
    return None if bound <= optimum <= 2 * bound else f"v̄ = {bound}"

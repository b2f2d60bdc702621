"""max Σ x_f subject to Σ g_f(x_f) ≤ c over each set."""

from collections.abc import Callable, Iterable, Sequence

from ...problems import Allocation
from ..structure import useful_amounts
from .encoding import Encoding, Model, chosen, total


def _one_amount_each(
    instance: Allocation, amounts: Callable[[Sequence[int]], Iterable[int]]
) -> Encoding:
    model = Model(instance)
    picks = [
        {x: model.binary(f"activity_{f}_takes_{x}") for x in amounts(row)}
        for f, row in enumerate(instance.costs)
    ]
    for f, options in enumerate(picks):
        model.equal(f"activity_{f}_one_amount", total(options.values()), 1)
    for number, (members, capacity) in enumerate(instance.limits):
        spent = total(instance.costs[f][x] * pick for f in members for x, pick in picks[f].items())
        model.at_most(f"limit_{number}", spent, capacity)
    units = total(x * pick for options in picks for x, pick in options.items())
    return Encoding(model, units, lambda: [x for options in picks for x in chosen(options)], True)


def direct(instance: Allocation) -> Encoding:
    return _one_amount_each(instance, lambda row: range(len(row)))


def compact(instance: Allocation) -> Encoding:
    """Only the amounts that no larger one undercuts."""
    return _one_amount_each(instance, useful_amounts)

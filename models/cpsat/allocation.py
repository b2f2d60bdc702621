"""max Σ x_f subject to Σ g_f(x_f) ≤ c over each set."""

from ortools.sat.python.cp_model import CpModel

from ...problems import Allocation
from ..structure import useful_amounts
from .encoding import Encoding, Values, chosen, new_model


def _model(instance: Allocation) -> CpModel:
    return new_model(instance, sum(abs(cost) for row in instance.costs for cost in row))


def direct(instance: Allocation) -> Encoding:
    model, amounts, spent = _model(instance), [], []
    for f, row in enumerate(instance.costs):
        amounts.append(model.new_int_var(0, len(row) - 1, f"units_{f}"))
        spent.append(model.new_int_var(min(row), max(row), f"cost_{f}"))
        model.add_element(amounts[f], row, spent[f])
    for members, capacity in instance.limits:
        model.add(sum(spent[f] for f in members) <= capacity)
    return Encoding(model, sum(amounts), lambda value: list(map(value, amounts)), True)


def compact(instance: Allocation) -> Encoding:
    """A Boolean for each amount that no larger one undercuts."""
    model = _model(instance)
    picks = [
        {x: model.new_bool_var(f"activity_{f}_takes_{x}") for x in useful_amounts(row)}
        for f, row in enumerate(instance.costs)
    ]
    for options in picks:
        model.add_exactly_one(options.values())
    for members, capacity in instance.limits:
        terms = [instance.costs[f][x] * pick for f in members for x, pick in picks[f].items()]
        model.add(sum(terms) <= capacity)

    def decode(value: Values) -> list[int]:
        return [chosen(options, value)[0] for options in picks]

    units = sum(x * pick for options in picks for x, pick in options.items())
    return Encoding(model, units, decode, True)

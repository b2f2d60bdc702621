"""max Σ vⱼxⱼ subject to Σ sⱼxⱼ ≤ capacity."""

from ...problems import Knapsack
from .encoding import Encoding, Model, chosen
from .machine import weighted_sum


def direct(instance: Knapsack) -> Encoding:
    model = Model(instance)
    taken = {item: model.binary(f"item_{item}") for item in range(instance.size)}
    model.at_most("capacity", weighted_sum(instance.sizes, list(taken.values())), instance.capacity)
    objective = weighted_sum(instance.values, list(taken.values()))
    return Encoding(model, objective, lambda: chosen(taken), maximise=True)

"""max Σ vⱼxⱼ subject to Σ sⱼxⱼ ≤ capacity."""

from ...problems import Knapsack
from .encoding import Encoding, chosen, new_model
from .machine import weighted_sum


def direct(instance: Knapsack) -> Encoding:
    model = new_model(instance, sum(instance.sizes), sum(instance.values))
    taken = {item: model.new_bool_var(f"item_{item}") for item in range(instance.size)}
    model.add(weighted_sum(instance.sizes, list(taken.values())) <= instance.capacity)
    objective = weighted_sum(instance.values, list(taken.values()))
    return Encoding(model, objective, lambda value: chosen(taken, value), maximise=True)

"""Faulty. It fills its row upwards, so an item can be taken twice."""


def best_value(capacity, weights, values):
    best = [0] * (capacity + 1)
    for weight, value in zip(weights, values, strict=True):
        for room in range(weight, capacity + 1):
            best[room] = max(best[room], best[room - weight] + value)
    return best[capacity]

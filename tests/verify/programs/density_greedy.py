"""Faulty as a 2-approximation. It never tries the most valuable item alone."""

import numpy as np


def greedy(values, weights, capacity):
    taken = np.zeros(len(values), dtype=bool)
    for item in np.argsort(-np.array(values) / np.array(weights)):
        if weights[item] <= capacity:
            taken[item] = True
            capacity -= weights[item]
    return taken

"""Faulty. It divides in whole numbers, so close ratios tie."""

from . import orders


def smith(durations, weights):
    return orders.rising([p // w for p, w in zip(durations, weights, strict=True)])

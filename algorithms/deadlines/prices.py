"""Prices for the rows of a packing, by a dual simplex, and the exact bound that they prove.

Floating point only proposes the prices. Any prices of 0 or more give a true bound, which is
worked out in integers.
"""

import math
from typing import NamedTuple

import numpy as np

from ...problems.core.arrays import Array, integer_type
from ...runtime.limits import check_time
from .packing import Packing

_TOLERANCE = 1e-9


class Basis(NamedTuple):
    rows: list[int]  # the full rows
    items: list[int]  # as many items, whose amounts those rows determine
    whole: Array  # which of the other items are taken


class DualSolution(NamedTuple):
    """The bound `total` and the `reduced` weights at some prices, both times 2**bits."""

    basis: Basis
    share: Array  # how much of each item the fractional solution takes, from 0 to 1
    bits: int
    total: int
    reduced: Array

    @property
    def bound(self) -> int:
        return self.total >> self.bits

    def spare(self, target: int) -> int:
        """How much of the reduced weights a choice can lose, and still reach the target."""
        return self.total - (target << self.bits)


def _floats(numbers: Array, shift: int) -> Array:
    return (numbers >> shift).astype(np.float64)


class Simplex:
    """A dual simplex. A pivot takes O(n log n + b³) time, with b full rows.

    Each item uses an interval of rows, so the inverse of a basis holds only 0 and ±1. Rounding it
    therefore removes all floating-point error.
    """

    def __init__(self, packing: Packing) -> None:
        self.packing, self.size = packing, len(packing.p)
        self.longest, self.heaviest = int(packing.p.max()), int(packing.w.max())
        self.time_shift = max(0, int(packing.p.sum()).bit_length() - 52)
        self.weight_shift = max(0, self.heaviest.bit_length() - 52)
        self.length = np.maximum(_floats(packing.p, self.time_shift), 0.5)
        self.room = _floats(packing.room, self.time_shift)
        # A slight perturbation breaks ties, on which the simplex could otherwise cycle.
        perturbation = 1 + _TOLERANCE * (np.arange(self.size) * 0.6180339887 % 1)
        self.ratio = _floats(packing.w, self.weight_shift) / self.length * perturbation

    def _over_items(self, rows: list[int], values: Array) -> Array:
        """For each item, the sum of the values of these rows within its interval."""
        running = np.zeros(len(self.room) + 1, values.dtype)
        running[1:][rows] = values
        running = running.cumsum()
        sums: Array = running[self.packing.stop] - running[self.packing.first]
        return sums

    def _slack(self, amounts: Array) -> Array:
        count, packing = len(self.room) + 1, self.packing
        changes = np.bincount(packing.first, amounts, count) - np.bincount(
            packing.stop, amounts, count
        )
        slack: Array = self.room - changes[:-1].cumsum()
        return slack

    def solve(self, start: Basis | None, taken: Array, allowed: Array) -> DualSolution:
        """The best prices when the `taken` items are forced in, and only `allowed` ones may be."""
        rows, items, whole = start or Basis([], [], allowed)
        rows, items, whole = rows.copy(), items.copy(), whole & allowed | taken
        free, first, stop = allowed & ~taken, self.packing.first, self.packing.stop
        low, high = self.length * taken, self.length * allowed
        for pivots_left in reversed(range(50 + 4 * self.size)):
            check_time()
            column = np.array(rows, dtype=np.intp)[:, None]
            inverse = np.rint(np.linalg.inv((first[items] <= column) & (column < stop[items])))
            prices = self.ratio[items] @ inverse
            amounts = self.length * whole
            amounts[items] = 0
            amounts[items] = inverse @ self._slack(amounts)[rows]
            excess = np.concatenate(
                (
                    low[items] - amounts[items],
                    amounts[items] - high[items],
                    -self._slack(amounts),
                    [0],
                )
            )
            worst = int(excess.argmax())
            if excess[worst] < 0.25 or not pivots_left:
                break
            if not self._pivot(
                Basis(rows, items, whole), inverse, prices, free, worst, excess[worst]
            ):
                break
        return self._in_integers(Basis(rows, items, whole), prices, amounts, taken, free)

    def _pivot(
        self, basis: Basis, inverse: Array, prices: Array, free: Array, worst: int, excess: float
    ) -> bool:
        """Removes the worst infeasibility, in place, by the bound-flipping ratio test."""
        (rows, items, whole), count = basis, len(basis.rows)
        new_row, position = worst - 2 * count, worst % max(count, 1)
        if new_row >= 0:
            inside = (self.packing.first[items] <= new_row) & (new_row < self.packing.stop[items])
            effect = inside @ -inverse
            on_items = self._over_items([*rows, new_row], np.append(effect, 1))
        else:
            effect = inverse[position] if worst < count else -inverse[position]
            on_items = self._over_items(rows, effect)
        helps = free & np.where(whole, on_items > 0.5, on_items < -0.5)
        helps[items] = False
        candidates, releases = np.flatnonzero(helps), np.flatnonzero(effect < -0.5)
        costs = np.abs(self.ratio - self._over_items(rows, prices))[candidates]
        order = np.concatenate((costs, prices[releases])).argsort()
        reach = np.concatenate((self.length[candidates], np.full(len(releases), np.inf)))[order]
        enough = int(reach.cumsum().searchsorted(excess - 0.25))
        if enough == len(order):
            return False
        whole[candidates[order[:enough]]] ^= True
        if order[enough] < len(candidates):
            items.append(int(candidates[order[enough]]))
        else:
            rows.pop(releases[order[enough] - len(candidates)])
        if new_row >= 0:
            rows.append(new_row)
        else:
            whole[items.pop(position)] = worst >= count
        return True

    def _in_integers(
        self, basis: Basis, prices: Array, amounts: Array, taken: Array, free: Array
    ) -> DualSolution:
        precision = 34 - math.frexp(prices.max(initial=0))[1]
        bits = precision + self.time_shift - self.weight_shift
        whole_prices = [
            int(math.ldexp(max(x, 0), precision)) << max(-bits, 0) for x in prices.tolist()
        ]
        bits = max(bits, 0)
        largest = (self.heaviest + 1 << bits) + (sum(whole_prices) + 1) * self.longest
        dtype, packing = integer_type(largest * self.size), self.packing
        charge = self._over_items(basis.rows, np.array(whole_prices, dtype)) * packing.p.astype(
            dtype
        )
        reduced = (packing.w.astype(dtype) << bits) - charge
        total = int(reduced[taken | (free & (reduced > 0))].sum())
        rooms = packing.room[basis.rows].tolist()
        total += sum(price * room for price, room in zip(whole_prices, rooms, strict=True))
        return DualSolution(basis, amounts / self.length, bits, total, reduced)

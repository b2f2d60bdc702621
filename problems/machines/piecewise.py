"""Piecewise-linear functions of a whole number, exactly. Where no piece is, there is no value."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..core.units import Value


class Piece(NamedTuple):
    """From `first` to `last`, both included, the value is `intercept + slope * t`."""

    first: int
    last: Any  # an integer, or math.inf
    intercept: Value
    slope: Value

    def at(self, time: int) -> Value:
        return self.intercept + self.slope * time


Pieces = Sequence[Piece]  # in order, and disjoint


def extend(pieces: list[Piece], first: int, last: Any, intercept: Value, slope: Value) -> None:
    """Adds a piece at the end. One that goes on with the line before it joins that."""
    if first > last:
        return
    if pieces and (before := pieces[-1]).last == first - 1:
        if before.at(first) == intercept + slope * first and (
            first == last or slope == before.slope
        ):
            pieces[-1] = Piece(before.first, last, before.intercept, before.slope)
            return
        if before.first == before.last and before.at(first - 1) == intercept + slope * (first - 1):
            pieces[-1] = Piece(before.first, last, intercept, slope)
            return
    pieces.append(Piece(first, last, intercept, slope))


def shifted(pieces: Pieces, by: int) -> list[Piece]:
    return [
        Piece(a + by, b + by, intercept - slope * by, slope) for a, b, intercept, slope in pieces
    ]


def negated(pieces: Pieces) -> list[Piece]:
    return [Piece(a, b, -intercept, -slope) for a, b, intercept, slope in pieces]


def between(pieces: Pieces, first: int, last: Any) -> list[Piece]:
    cut = (Piece(max(a, first), min(b, last), *line) for a, b, *line in pieces)
    return [piece for piece in cut if piece.first <= piece.last]


def _stretches(f: Pieces, g: Pieces) -> Iterator[tuple[int, Any, Piece | None, Piece | None]]:
    """Intervals on which neither function changes its piece, with the piece of each."""
    i = j = 0
    time: Any = -math.inf
    while i < len(f) or j < len(g):
        one, other = f[i] if i < len(f) else None, g[j] if j < len(g) else None
        one_from = max(one.first, time) if one else math.inf
        other_from = max(other.first, time) if other else math.inf
        first: Any = min(one_from, other_from)
        one, other = one if one_from == first else None, other if other_from == first else None
        last = min(one.last if one else one_from - 1, other.last if other else other_from - 1)
        yield first, last, one, other
        i, j = i + bool(one and one.last == last), j + bool(other and other.last == last)
        time = last + 1


def _extend_by_extreme(
    pieces: list[Piece], first: int, last: Any, one: Piece, other: Piece, sign: int
) -> None:
    """The lower of two lines, or with a sign of −1 the higher."""
    if (sign * one.at(first), sign * one.slope) > (sign * other.at(first), sign * other.slope):
        one, other = other, one
    until = last
    if sign * one.slope > sign * other.slope:
        until = min(last, (other.intercept - one.intercept) // (one.slope - other.slope))
    extend(pieces, first, until, one.intercept, one.slope)
    if until < last:
        extend(pieces, until + 1, last, other.intercept, other.slope)


def combined(f: Pieces, g: Pieces, how: str) -> list[Piece]:
    """The "sum", "max" or "min" of two functions, where both have a value."""
    pieces: list[Piece] = []
    for first, last, one, other in _stretches(f, g):
        if one and other and how == "sum":
            extend(pieces, first, last, one.intercept + other.intercept, one.slope + other.slope)
        elif one and other:
            _extend_by_extreme(pieces, first, last, one, other, 1 if how == "min" else -1)
    return pieces


def lower_envelope(f: Pieces, g: Pieces) -> Pieces:
    """The least of two functions, where either has a value."""
    if not f or not g:
        return f or g
    pieces: list[Piece] = []
    for first, last, one, other in _stretches(f, g):
        if one and other:
            _extend_by_extreme(pieces, first, last, one, other, 1)
        elif alone := one or other:
            extend(pieces, first, last, alone.intercept, alone.slope)
    return pieces


def running_minimum(f: Pieces, horizon: int) -> list[Piece]:
    """At each time up to the horizon, the least value so far."""
    pieces: list[Piece] = []
    for piece in f:
        first, last, _, slope = piece
        record = pieces[-1].at(pieces[-1].last) if pieces else piece.at(first)
        if pieces:
            extend(pieces, pieces[-1].last + 1, first - 1, record, 0)
        if slope >= 0:
            extend(pieces, first, last, min(record, piece.at(first)), 0)
        else:
            _extend_by_extreme(pieces, first, last, piece, Piece(first, last, record, 0), 1)
    if pieces:
        extend(pieces, pieces[-1].last + 1, horizon, pieces[-1].at(pieces[-1].last), 0)
    return pieces


def least(f: Pieces, by: Any = math.inf) -> tuple[Value, int] | None:
    """The least value at a time up to `by`, and the first time that has it."""
    ends = ((x, x.first if x.slope >= 0 else min(x.last, by)) for x in f if x.first <= by)
    return min(((piece.at(time), time) for piece, time in ends), default=None)


def never_falls(f: Pieces, first: int) -> bool:
    """Whether from `first` on it only rises, up to a time after which it has no value."""
    time, value = first, None
    for piece in f:
        falls = piece.slope < 0 and piece.last > piece.first
        if piece.first != time or falls or (value is not None and piece.at(time) < value):
            return False
        if piece.last != math.inf:
            time, value = piece.last + 1, piece.at(piece.last)
    return True

"""The cheapest completion times under precedence arcs, where every job's cost is convex.

From the earliest times, the set of jobs that gains most by ending later is delayed, until none
gains. With convex costs that local optimum is the global one (steepest descent for L♮-convex sums).
"""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from ...runtime.limits import check_time
from .piecewise import Pieces

Arc = tuple[int, int, int]  # the second job ends at least this long after the first


def is_convex(pieces: Pieces) -> bool:
    slopes = [pieces[0].slope] * (pieces[0].last > pieces[0].first)
    for before, piece in pairwise(pieces):
        if piece.first != before.last + 1:
            return False
        slopes.append(piece.at(piece.first) - before.at(before.last))
        slopes += [piece.slope] * (piece.last > piece.first)
    return slopes == sorted(slopes)


def _next_slope(pieces: Pieces, time: int) -> tuple[Any, int]:
    """What each further unit of time costs, and for how many units."""
    index = bisect_right(pieces, time, key=lambda piece: piece.first) - 1
    if time < (piece := pieces[index]).last:
        return piece.slope, piece.last - time
    if index + 1 == len(pieces):
        return math.inf, 0
    return pieces[index + 1].at(time + 1) - piece.at(time), 1


def _most_gaining(slopes: Mapping[int, Any], pushes: Mapping[int, list[int]]) -> set[int]:
    """The smallest set of least total slope that holds every job that it pushes: a minimum cut."""
    spare, pushed_by = dict(slopes), {job: dict[int, Any]() for job in slopes}
    while True:
        parent: dict[int, int | None] = {job: None for job, slope in spare.items() if slope < 0}
        queue = deque(parent)
        while queue and spare[queue[0]] <= 0:
            job = queue.popleft()
            for other in (*pushes[job], *(i for i, flow in pushed_by[job].items() if flow)):
                if other not in parent:
                    parent[other] = job
                    queue.append(other)
        if not queue:
            return set(parent)
        path = [queue[0]]
        while (before := parent[path[-1]]) is not None:
            path.append(before)
        steps = list(pairwise(reversed(path)))
        returns = [pushed_by[i][j] for i, j in steps if j not in pushes[i]]
        amount = min(spare[path[0]], -spare[path[-1]], *returns)
        spare[path[-1]] += amount
        if spare[path[0]] != math.inf:
            spare[path[0]] -= amount
        for i, j in steps:
            if j in pushes[i]:
                pushed_by[j][i] = pushed_by[j].get(i, 0) + amount
            else:
                pushed_by[i][j] -= amount


def lowest_cost_ends(
    costs: Mapping[int, Pieces], arcs: Sequence[Arc], earliest: Sequence[Any]
) -> list[Any] | None:
    """None if some job cannot end in time."""
    end = list(earliest)
    if any(not pieces or end[job] > pieces[-1].last for job, pieces in costs.items()):
        return None
    while True:
        check_time()
        ahead = {job: _next_slope(pieces, end[job]) for job, pieces in costs.items()}
        pushes: dict[int, list[int]] = {job: [] for job in costs}
        for i, j, gap in arcs:
            if end[j] - end[i] == gap:
                pushes[i].append(j)
        if not (moving := _most_gaining({job: x[0] for job, x in ahead.items()}, pushes)):
            return end
        slacks = [end[j] - end[i] - gap for i, j, gap in arcs if i in moving and j not in moving]
        step = min([*slacks, *(ahead[job][1] for job in moving)])
        for job in moving:
            end[job] += step

"""Right. It returns the weight of the jobs that are on time."""


def most_profit(durations, deadlines, profits):
    best = {0: 0}
    for deadline, duration, profit in sorted(zip(deadlines, durations, profits, strict=True)):
        for time, earned in list(best.items()):
            if time + duration <= deadline:
                best[time + duration] = max(best.get(time + duration, 0), earned + profit)
    return max(best.values())

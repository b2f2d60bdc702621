"""Right. A class that returns the profit and a 0/1 vector."""


class Knapsack:
    def __init__(self, items, limit):
        self.items, self.limit = items, limit
        self.best = 0, [0] * len(items)

    def branch(self, taken, value, room):
        rest = self.items[len(taken) :]
        if value > self.best[0]:
            self.best = value, taken + [0] * len(rest)
        if rest and value + sum(x for x, _ in rest) > self.best[0]:
            if rest[0][1] <= room:
                self.branch([*taken, 1], value + rest[0][0], room - rest[0][1])
            self.branch([*taken, 0], value, room)

    def solve(self):
        self.branch([], 0, self.limit)
        return self.best

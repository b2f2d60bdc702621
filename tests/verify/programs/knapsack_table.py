"""Right. The textbook table, under the textbook's names, with its driver code."""


def knapsack(W, wt, val, n):  # noqa: N803
    best = [0] * (W + 1)
    for i in range(n):
        for room in range(W, wt[i] - 1, -1):
            best[room] = max(best[room], best[room - wt[i]] + val[i])
    return best[W]


n = int(input("How many items? "))
profit = [int(x) for x in input().split()]
weight = [int(x) for x in input().split()]
print(knapsack(50, weight, profit, n))

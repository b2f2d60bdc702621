"""The 0-1 knapsack, by the undominated pairs of weight and value.

Input: n and the capacity, a line of values, a line of weights.
Output: the best value, then 0 or 1 for each item.
"""

n, capacity = map(int, input().split())
values = [int(x) for x in input().split()]
weights = [int(x) for x in input().split()]

states = [(0, 0, ())]
for item in range(n):
    more = [(w + weights[item], v + values[item], (*taken, item)) for w, v, taken in states]
    merged, states = sorted(states + more, key=lambda x: (x[0], -x[1])), []
    for state in merged:
        if state[0] <= capacity and (not states or state[1] > states[-1][1]):
            states.append(state)

_, best, taken = states[-1]
print(best)
print(*(int(item in taken) for item in range(n)))

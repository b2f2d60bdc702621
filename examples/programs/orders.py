"""Which orders to accept, so that each is ready by its due date and the reward is greatest."""

import csv
from dataclasses import dataclass


@dataclass
class Order:
    number: int
    duration: int
    due: int
    reward: int


def accept(orders):
    """The best reward for an hour's work first, if everything accepted still fits."""
    accepted = []
    for order in sorted(orders, key=lambda x: x.duration / x.reward):
        trial, time = sorted([*accepted, order], key=lambda x: x.due), 0
        if all((time := time + x.duration) <= x.due for x in trial):
            accepted = trial
    return accepted


def best_reward(durations, due_dates, rewards):
    best = {0: 0}
    for due, duration, reward in sorted(zip(due_dates, durations, rewards, strict=True)):
        for time, earned in list(best.items()):
            if time + duration <= due:
                best[time + duration] = max(best.get(time + duration, 0), earned + reward)
    return max(best.values())


with open(input("File of orders: ")) as file:
    print(accept([Order(*map(int, row)) for row in csv.reader(file)]))

"""Right within 4/3. It gives each job's machine, from 1, and runs an experiment on import."""

import random


def lpt(times, num_machines):
    loads, machine_of = [0] * num_machines, {}
    for job in sorted(range(len(times)), key=lambda j: -times[j]):
        machine = loads.index(min(loads))
        loads[machine] += times[job]
        machine_of[job + 1] = machine + 1
    return max(loads), machine_of


with open("results.txt", "w") as results:
    for trial in range(10**9):
        print(trial, lpt([random.randint(1, 99) for _ in range(500)], 8)[0], file=results)

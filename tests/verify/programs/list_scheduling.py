"""Faulty within 4/3. It forgets to sort, and it reads a data file on import."""

import csv
import sys


class Scheduler:
    def assign(self, durations, machines):
        lanes = [[] for _ in range(machines)]
        for job in range(len(durations)):
            min(lanes, key=lambda lane: sum(durations[j] for j in lane)).append(job)
        return lanes


with open(sys.argv[1]) as table:
    lengths = [int(row["p"]) for row in csv.DictReader(table)]
print(Scheduler().assign(lengths, 3))

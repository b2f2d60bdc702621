"""Right. A module of a package, which also asks for input when it is imported."""

from .orders import rising


def by_release(ready, durations):
    return [job + 1 for job in rising(ready)]


print(by_release([int(x) for x in input().split()], []))

"""Faulty. It checks each job against its own due date alone, so the set may not fit together."""


def accepted(lengths, due):
    return [job + 1 for job in range(len(lengths)) if lengths[job] <= due[job]]

"""Moore and Hodgson's rule for the fewest tardy jobs, with a common slip and without it."""


def faulty(p, d):
    """Drops the job that has just come out late."""
    kept, dropped, time = [], [], 0
    for job in sorted(range(len(p)), key=lambda j: d[j]):
        if time + p[job] <= d[job]:
            kept.append(job)
            time += p[job]
        else:
            dropped.append(job)
    return kept + dropped


def mended(p, d):
    """Drops the longest job so far."""
    kept, dropped, time = [], [], 0
    for job in sorted(range(len(p)), key=lambda j: d[j]):
        kept.append(job)
        time += p[job]
        if time > d[job]:
            longest = max(kept, key=lambda j: p[j])
            kept.remove(longest)
            dropped.append(longest)
            time -= p[longest]
    return kept + dropped

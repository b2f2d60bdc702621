"""Faulty. Its start times ignore the release dates of all jobs but the first."""


def start_times(release_dates, processing_times):
    start, time = [0] * len(release_dates), min(release_dates)
    for job in sorted(range(len(start)), key=release_dates.__getitem__):
        start[job] = time
        time += processing_times[job]
    return start

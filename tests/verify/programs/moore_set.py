"""Right. Moore and Hodgson's rule, which returns the set of on-time jobs."""

import heapq


def on_time(processing_times, due_dates):
    kept, time = [], 0
    for job in sorted(range(len(due_dates)), key=due_dates.__getitem__):
        heapq.heappush(kept, (-processing_times[job], job))
        time += processing_times[job]
        if time > due_dates[job]:
            time += heapq.heappop(kept)[0]
    return {job for _, job in kept}

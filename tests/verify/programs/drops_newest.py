"""Faulty. A program that drops the job that is late, where the longest is right."""

while n := int(input()):
    jobs = [tuple(map(int, input().split())) for _ in range(n)]
    time, kept = 0, []
    for number, length, due in sorted(jobs, key=lambda job: job[2]):
        if time + length <= due:
            time += length
            kept.append(number)
    print(len(kept))
    print(*kept, flush=True)

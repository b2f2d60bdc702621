"""Faulty. A job that ends just at its due date counts as late."""


def profit(jobs):
    jobs = sorted(jobs, key=lambda job: job[1])

    def best(k, time):
        if k == len(jobs):
            return 0
        length, due, reward = jobs[k]
        taken = reward + best(k + 1, time + length) if time + length < due else 0
        return max(taken, best(k + 1, time))

    return best(0, 0)

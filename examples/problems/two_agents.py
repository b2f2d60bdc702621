"""Two agents share a machine. Agent 0 minimises its total completion time; agent 1 ends by Q."""

from schedcheck import problem


@problem("1||", jobs={"agent": range(2)}, instance={"Q": "date"})
def two_agents(C, agent, Q):
    if any(c > Q for c, a in zip(C, agent, strict=True) if a == 1):
        return None
    return sum(c for c, a in zip(C, agent, strict=True) if a == 0)


def right(p, agent, Q):
    """Agent 0's jobs run shortest first, and agent 1's in one block, as late as Q allows."""
    own = sorted((j for j in range(len(p)) if agent[j] == 0), key=p.__getitem__)
    block = [j for j in range(len(p)) if agent[j] == 1]
    room = Q - sum(p[j] for j in block)
    if block and room < 0:
        return None
    before = max((k for k in range(len(own) + 1) if sum(p[j] for j in own[:k]) <= room), default=0)
    return own[:before] + block + own[before:]


def faulty(p, agent, Q):
    """Agent 1 goes first, which is safe but not best."""
    if sum(length for length, a in zip(p, agent, strict=True) if a == 1) > Q and 1 in agent:
        return None
    return sorted(range(len(p)), key=lambda j: (-agent[j], p[j]))

"""A part of an optimal answer must be read as optimal, whatever is left open."""

import pytest
from support import sample

from schedcheck.oracle.batches import exhaustive
from schedcheck.verify.targets.convention import Convention
from schedcheck.verify.targets.returns import read_as


def part_of(jobs, answer, word):
    slots = {slot.job: slot for slot in jobs.timeline(answer) if slot.job is not None}
    if word == "on-time":
        partial = jobs.definition.answer.partial
        return {job for job, slot in slots.items() if partial or not slot.late}
    if word == "assignment":
        return {job: k for k, lane in enumerate(answer) for job in lane}
    return {job: slot.start if word == "start" else slot.end for job, slot in slots.items()}


@pytest.mark.parametrize(
    ("problem", "returns"),
    [
        *((x, "on-time") for x in ("tardy-jobs", "deadlines", "1|r_j|sum U_j", "P2||sum w_j U_j")),
        *((x, "on-time") for x in ("1|prec|sum w_j U_j", "1|rej|sum w_j C_j", "P|rej|Cmax")),
        *((x, "assignment") for x in ("P|r_j|Cmax", "R||sum w_j C_j", "P||Lmax", "P|prec|Cmax")),
        *((x, "assignment") for x in ("P||sum T_j", "P|rej|Cmax", "batch-delivery")),
        *((x, "start") for x in ("P|r_j,prec|Cmax", "1||sum E_j + T_j", "1|s_ij|Cmax")),
        *((x, "completion") for x in ("P|r_j|sum C_j", "1|nr-a|sum C_j", "1|rej|Cmax")),
        ("R|r_j|Cmax", "assignment,start"),
    ],
)
def test_a_part_of_an_optimum_is_optimal(problem, returns):
    reading = Convention.of(None, returns)
    for jobs in sample(problem, 40, range(1, 5), ("small", "tight", "heavy")):
        if (best := exhaustive(jobs)).answer is None:
            continue
        parts = tuple(part_of(jobs, best.answer, word) for word in reading.returns)
        reply = read_as(parts[0] if len(parts) == 1 else parts, reading, jobs)
        value = reply.reported if reply.answer is None else jobs.value_or_none(reply.answer)
        assert (value, reply.refuted) == (best.value, ""), (jobs.to_json(), parts, reply)

"""Samples and plain references that the tests share."""

import os
from itertools import permutations, product
from pathlib import Path
from random import Random

import pytest

from schedcheck.problems import generate
from schedcheck.problems.shapes import SHAPES

ROOT = Path(__file__).parent.parent
NARROW = [name for name, shape in SHAPES.items() if not shape.large_times]


def sample(problem, count, sizes=range(8), shapes=tuple(SHAPES), assume=(), seed=0):
    rng = Random(seed)
    return [
        generate(problem, rng.choice(sizes), f"{seed}.{k}", shapes[k % len(shapes)], assume)
        for k in range(count)
    ]


def every_answer(instance):
    if instance.answer_key == "allocation":
        yield from product(*(range(len(row)) for row in instance.costs))
        return
    for order in permutations(range(instance.size)):
        if instance.answer_key == "sequence" or not order:
            yield order
            continue
        for cuts in product((False, True), repeat=len(order) - 1):
            batches = [[order[0]]]
            for cut, job in zip(cuts, order[1:], strict=True):
                batches.append([job]) if cut else batches[-1].append(job)
            yield batches


def brute_force(instance):
    values = [v for v in map(instance.value_or_none, every_answer(instance)) if v is not None]
    return (max if instance.maximise else min)(values, default=None)


def data_folder():
    if not os.environ.get("SCHEDCHECK_DATA"):
        pytest.skip("SCHEDCHECK_DATA does not name the public data")
    return Path(os.environ["SCHEDCHECK_DATA"])

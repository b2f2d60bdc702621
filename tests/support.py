"""Samples and plain references that the tests share."""

import json
import os
import subprocess
import sys
import time
from itertools import permutations, product
from pathlib import Path
from random import Random

import psutil
import pytest

from schedcheck.problems import generate
from schedcheck.problems.core.exact_json import dumps
from schedcheck.problems.generators.shapes import SHAPES

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-P", "-m", "schedcheck.cli"]
NARROW = [name for name in SHAPES if name not in ("spread", "near-equal", "huge")]


def sample(problem, count, sizes=range(8), shapes=tuple(SHAPES), assume=(), seed=0):
    rng = Random(seed)
    return [
        generate(problem, rng.choice(sizes), f"{seed}.{k}", shapes[k % len(shapes)], assume)
        for k in range(count)
    ]


def every_answer(instance):
    if instance.answer_key == "chosen":
        for taken in product((False, True), repeat=instance.size):
            yield [item for item in range(instance.size) if taken[item]]
        return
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


def schedcheck(*arguments, cwd=None, stdin=None, timeout=240):
    """Runs the command as a user would. No run may end in a traceback."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def as_json(*arguments, code=0, **options):
    done = schedcheck(*arguments, "--json", **options)
    assert done.returncode == code, done.stdout + done.stderr
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    return lines[0] if len(lines) == 1 else lines


def written(path, instance):
    path.write_text(dumps(instance.to_json()))
    return path


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def all_gone(processes):
    def gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return wait_until(lambda: all(map(gone, processes)), 20)

"""What a program can see of schedcheck, through its public names and its command alone.

`record.py` ran these probes on the release. The tests run them on today's code.
"""

import hashlib
import inspect
import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from schedcheck.problems import InputError, generate, load
from schedcheck.verify import check, cross_check, front, hunt, solve

HERE = Path(__file__).parent
PACKAGES = ("algorithms", "cli", "models", "problems", "report", "verify")
COMMANDS = "check hunt verify solve list errata study generate export report"
PROBLEMS = "tardy-jobs family-setup allocation batch-delivery tardy-lost deadlines bicriteria"
SHAPES = "standard small correlated ties tight heavy spread near-equal huge zeros negative"
MINE = "mine.py:by_due_date --problem tardy-jobs"

# Each of these campaigns has a store, named after it.
CAMPAIGNS = {
    "holds": f"check {MINE} --claim feasible --instances 300",
    "violated": f"check {MINE} --claim exact --instances 300",
    "hunt": f"hunt {MINE} --instances 300",
    "verify": "verify --method kianfar-dp-printed --instances 30",
    "study": "study huo --instances 2",
}
# Each of these saves a counterexample and its test.
FAILURES = {
    "function": f"{MINE} --claim exact",
    "scheme": "mine.py:as_given --problem tardy-lost --claim fptas",
    "built-in": "kianfar-mwr-printed",
}
JSON_COMMANDS = (
    "list",
    "list --cases",
    "solve shop.csv instances.jsonl",
    "solve shop.csv --method fptas",
    "solve two-criteria.json --front",
    "verify shop.csv --method fptas",
    "verify shop.csv --solution shop-plan.csv --claim exact",
    "errata KM1",
    *CAMPAIGNS.values(),
)


def run(line, folder):
    command = [sys.executable, "-P", "-m", "schedcheck.cli", *line.split()]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=240)
    assert done.returncode in (0, 1), done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done


def documents(line, folder):
    return [json.loads(text) for text in run(f"{line} --json", folder).stdout.splitlines()]


def parameters(thing):
    """[name, kind, default] for each parameter; the default is None if there is none."""
    if isinstance(thing, type) and issubclass(thing, Exception):
        return []
    return [
        [x.name, x.kind.name, None if x.default is x.empty else repr(x.default)]
        for x in inspect.signature(thing).parameters.values()
    ]


def names(package):
    module = import_module(f"schedcheck.{package}")
    return {name: parameters(getattr(module, name)) for name in module.__all__}


def flags(command):
    """Each flag in the help, and whether it takes a value."""
    text = run(f"{command} --help", HERE).stdout
    found = {}
    for entry in re.findall(r"^  (-\S+(?: \S+)*)", text, re.MULTILINE):
        words = entry.replace(",", " ").replace("/", " ").split()
        found |= {word: not words[-1].startswith("-") for word in words if word.startswith("-")}
    return found


def key_paths(value, path=""):
    """The path of every key. Keys that are numbers, such as sizes, count as one."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict):
        return set()
    below = [(f"{path}.{'N' if key.isdigit() else key}", item) for key, item in value.items()]
    return {found for inner, item in below for found in {inner, *key_paths(item, inner)}}


def digest(problem, shapes, assume=()):
    found = []
    for shape in shapes:
        for size, seed in ((0, 0), (1, 1), (5, 0), (5, "a"), (23, 7)):
            try:
                found.append(generate(problem, size, seed, shape, assume).to_json())
            except InputError:
                found.append(None)
    return hashlib.sha256(json.dumps(found, sort_keys=True, default=str).encode()).hexdigest()[:16]


def digests(problem, cases):
    shapes = SHAPES.split()
    return {f"shape {shape}": digest(problem, [shape]) for shape in shapes} | {
        f"case {case}": digest(problem, shapes, [case]) for case in cases
    }


def objects(folder):
    """One of each thing that the library returns."""
    target, (shop,) = f"{folder}/mine.py:by_due_date", load(folder / "shop.csv")
    found = check(target, "tardy-jobs", "exact", instances=300)
    crossed = cross_check(shop, method="fptas")
    trade_off = front(load(folder / "two-criteria.json")[0])
    return {problem: generate(problem, 4) for problem in PROBLEMS.split()} | {
        "solve": solve(shop),
        "front": trade_off,
        "point": trade_off.points[0],
        "cross_check": crossed,
        "method's check": crossed.checks[0],
        "check": found,
        "counterexample": found.counterexample,
        "hunt": hunt(target, "tardy-jobs", instances=100),
    }

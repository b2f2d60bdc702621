"""The tests' comparisons of independent sources, on samples too large for every run.

python benchmarks/agreement.py [combinations rewritten]
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

from own_versions import OWN_VERSIONS, rewritten
from plain_schedules import combinations, plain_optimum, small_instances
from support import NARROW, sample

from schedcheck.oracle.batches import optima
from schedcheck.runtime.limits import Settings
from schedcheck.solving.registry import method_named
from schedcheck.solving.running import run

ENGINES = ("cpsat", "milp")


def by_model(engine, instance):
    """What the model itself says, with no second source to correct it."""
    attempt = run(method_named(instance.definition, engine), instance, None, Settings())
    return attempt.value if attempt.infeasible or attempt.consistent else attempt.reason


def report(title, instances, expected, found):
    wrong = [x for x, a, b in zip(instances, expected, found, strict=True) if a != b]
    print(f"{title}: {len(wrong)} of {len(instances):,} disagree", flush=True)
    for instance in wrong[:3]:
        print("  ", instance.to_json())


def three_field():
    cases = [(name, x) for name in combinations(300, seed=13) for x in small_instances(name, 3)]
    instances = [instance for _, instance in cases]
    expected = [plain_optimum(name, instance.to_json()) for name, instance in cases]
    report("300 combinations, oracle", instances, expected, optima(instances))
    for engine in ENGINES:
        found = [by_model(engine, x) for x in instances]
        report(f"300 combinations, {engine}", instances, expected, found)


def written_again():
    shapes = [name for name in NARROW if name != "heavy"]
    for name in OWN_VERSIONS:
        instances = sample(name, 20_000, seed=13)
        found = optima(list(map(rewritten, instances)))
        report(f"{name}, oracle", instances, optima(instances), found)
        instances = sample(name, 500, range(1, 6), shapes, seed=14)
        for engine in ENGINES:
            found = [by_model(engine, rewritten(x)) for x in instances]
            report(f"{name}, {engine}", instances, optima(instances), found)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("combinations", "rewritten"):
        {"combinations": three_field, "rewritten": written_again}[part]()

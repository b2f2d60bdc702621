"""How quickly `check --fresh` refutes each printed variant, on five seeds.

It also tries the faults that were found by construction, each with every other step repaired.
"""

import argparse
from dataclasses import replace
from fractions import Fraction

from measuring import hardware
from searching import timed_check

from schedcheck.algorithms.batch_delivery import steiner_zhang_fptas as steiner_zhang
from schedcheck.algorithms.family_setup import erel_ghosh_schemes as erel_ghosh
from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.algorithms.tardy_lost import kianfar_fptas as kianfar


def only(paper, scheme, step):
    name = paper.__name__

    def faulty(instance, eps: Fraction):
        import importlib

        module = importlib.import_module(name)
        return getattr(module, scheme)(
            instance, eps, replace(module.REPAIRED, **{step: getattr(module.PRINTED, step)})
        )

    return faulty


ALONE = {
    "EG3 alone": (only(erel_ghosh, "fpas", "close_lower_bound"), "family-setup"),
    "EG4 alone": (only(erel_ghosh, "fpas", "next_estimate"), "family-setup"),
    "SZ6 alone": (only(steiner_zhang, "fptas", "rounding"), "batch-delivery"),
    "KM5 alone": (only(kianfar, "fptas", "bounds"), "tardy-lost"),
}


def row(label, runs):
    found = [run for run in runs if run.result.verdict == "violated"]
    slowest = f"{max(run.whole for run in found):.1f} s" if found else ""
    jobs = max((run.result.counterexample.instance.size for run in found), default="")
    print(f"| {label} | {len(found)} of {len(runs)} | {slowest} | {jobs} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the targets with one of these in the name")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=30, help="of processor time")
    given = parser.parse_args()
    methods = (x for catalogue in CATALOGUES.values() for x in catalogue.methods)
    targets = {f"`{x.name}`": (x.name,) for x in methods if x.printed}
    targets |= {label: (*target, "fptas") for label, target in ALONE.items()}
    print(
        f"{hardware()}\n\n| Target | Refuted | Slowest, with shrinking | Most jobs |\n{'|---' * 4}|"
    )
    for label, target in targets.items():
        if any(word in label for word in given.words or [""]):
            options = {"fresh": True, "seconds": given.seconds}
            row(label, [timed_check(*target, seed=x, **options) for x in range(given.seeds)])


if __name__ == "__main__":
    main()

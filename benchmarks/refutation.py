"""How quickly `check --fresh` refutes each printed variant, on five seeds.

It also tries the faults that were found by construction, each with every other step repaired.
"""

from dataclasses import replace
from fractions import Fraction

from measuring import hardware

from schedcheck.algorithms.batch_delivery import steiner_zhang_fptas as steiner_zhang
from schedcheck.algorithms.family_setup import erel_ghosh_schemes as erel_ghosh
from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.algorithms.tardy_lost import kianfar_fptas as kianfar
from schedcheck.verify import check, hunt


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


def row(label, results):
    found = [x for x in results if x.verdict == "violated"]
    slowest = f"{max(x.seconds for x in found):.1f} s" if found else ""
    jobs = max((x.counterexample.instance.size for x in found), default="")
    print(f"| {label} | {len(found)} of {len(results)} | {slowest} | {jobs} |", flush=True)


if __name__ == "__main__":
    print(
        f"{hardware()}\n\n| Target | Refuted | Slowest, with shrinking | Most jobs |\n{'|---' * 4}|"
    )
    for method in (x for catalogue in CATALOGUES.values() for x in catalogue.methods if x.printed):
        row(
            f"`{method.name}`",
            [check(method.name, fresh=True, time_limit=30, seed=seed) for seed in range(5)],
        )
    for label, (function, problem) in ALONE.items():
        row(label, [check(function, problem, "fptas", fresh=True, time_limit=30)])
    ratios = [hunt("kianfar-mwr-printed", fresh=True, seed=seed).worst_ratio for seed in range(5)]
    print(
        f"\nThe least of five ten-second hunts on the printed MWR: ratio {float(min(ratios)):,.0f}"
    )

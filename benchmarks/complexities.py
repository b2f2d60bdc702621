"""Every method's stated running time, against the growth of its steps.

    python benchmarks/complexities.py [WORD ...]

Measures the methods whose name or problem holds every word, or else all that state a formula.
Prints a Markdown table, and fails if a sound method outgrows its formula, or a sound scheme does
not look polynomial.
"""

import re
import sys

from schedcheck import check
from schedcheck.algorithms.registry import CATALOGUES, classical_homes
from schedcheck.solving.registry import method_named

# The papers' letters, as the names of our fields.
_LETTERS = {"Σs": "Σ setup", "ns": "n*setup", "nq": "n*delivery_cost", "q": "delivery_cost"}
_LIMITS = ", times n with tardy limits"


def stated_times(method):
    """The formulas that `--time` takes, each with its assumptions; none if it is not stated so."""
    text = method.complexity.removesuffix(_LIMITS)
    if not re.fullmatch(r"[OÕ]\(.*\)", text):
        return []
    text = text[1:].replace("arcs", "n")  # the instances have a few arcs a job
    for letter, field in _LETTERS.items():
        text = re.sub(rf"(?<![a-z]){letter}\b", field, text)
    if method.complexity.endswith(_LIMITS):
        return [(text, ["no-tardy-limits"]), (f"{text} * n", [])]
    return [(text, [])]


def methods():
    """Each algorithm once, a classical one on its usual problem."""
    for catalogue in CATALOGUES.values():
        yield from catalogue.methods
    for name, problem in classical_homes().items():
        yield method_named(problem, name)


def row(method, time, growth):
    degrees = {x.axis.key: x.degree for x in growth.series[::-1]} if growth else {}
    cells = [
        method.problem.replace("|", "\\|"),
        method.name,
        f"O{time}",
        *(
            "" if degrees.get(axis) is None else f"{degrees[axis]:.1f}"
            for axis in ("jobs", "numbers", "1/eps")
        ),
        growth.looks if growth else "not measured",
        (growth.breach or "yes") if growth else "",
    ]
    return f"| {' | '.join(cells)} |"


def main(words):
    failed = []
    print("| Problem | Method | Stated | Degree in n | in the numbers | in 1/ε | Looks | Within |")
    print("|---" * 8 + "|")
    for method in methods():
        chosen = all(word in f"{method.problem} {method.name}" for word in words)
        for time, assume in stated_times(method) if chosen else ():
            growth = check(
                method.name, method.problem, time=time, assume=assume, instances=1
            ).growth
            print(row(method, time, growth), flush=True)
            scheme = method.claim.kind == "fptas"
            sound = growth and growth.within_formula and (growth.polynomial or not scheme)
            failed += [method.name] * (not sound and not method.printed)
    return f"Not as stated: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

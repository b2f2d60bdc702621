"""What `check` and `hunt` show."""

from collections.abc import Mapping
from fractions import Fraction

from ..problems.core.method import Lazy
from ..verify.counterexample import Counterexample
from ..verify.cross_check.results import MethodCheck
from ..verify.search.results import CheckResult, in_brief
from ..verify.search.tightness import Tightness
from .blocks import (
    Block,
    Chart,
    Grid,
    Heading,
    Headline,
    Paragraph,
    counted,
    decimals,
    plain,
    ratio_text,
)
from .examples import example_blocks
from .formulations import fragile_remark, model_blocks
from .growth import growth_blocks

_CALLS_SHOWN = 3
_PHASES = {
    "known": "known hard cases",
    "tiny": "tiny",
    "random": "random",
    "large": "too large to enumerate",
    "climbing": "by hill climbing",
    "sweep": "by varying others",
    "wide": "with large counts",
    "middle": "of 9 to 22 jobs",
    "hard": "of hard shapes",
    "planted": "with a planted schedule",
    "many": "of many jobs",
    "fine": "with a fine ε",
}


def ratios_by_eps(problem: str, checks: Mapping[str, MethodCheck | CheckResult]) -> list[Block]:
    series = {name: check.ratio_by_eps for name, check in checks.items() if check.ratio_by_eps}
    examples = [check.counterexample for check in checks.values()]
    unbounded = [x.eps for x in examples if x and x.eps and x.unbounded]
    if not series and not unbounded:
        return []
    maximising = any(check.maximising for check in checks.values())
    draw = Lazy(f"{__package__}.plots", "ratios")
    caption = f"{problem}: the worst ratio seen at each ε, against the claimed bound"
    return [Chart(lambda: draw(series, unbounded, maximising), caption)]


def _coverage(result: CheckResult) -> list[Block]:
    coverage = result.coverage
    if not coverage.get("sizes"):
        return []
    phases = ", ".join(
        f"{coverage['phases'][key]:,} {words}"
        for key, words in _PHASES.items()
        if key in coverage["phases"]
    )
    sizes = " to ".join(map(str, dict.fromkeys(coverage["sizes"])))
    lines = [f"Instances: {phases}; {sizes} jobs, numbers up to {coverage['largest_number']:,}."]
    if eps := coverage.get("eps"):
        values = (
            ", ".join(eps) if len(eps) <= 6 else f"{len(eps)} values from {eps[0]} to {eps[-1]}"
        )
        lines.append(f"ε: {values}.")
    if compared := coverage.get("compared"):
        span = " to ".join(map(str, dict.fromkeys(compared["sizes"])))
        lines.append(
            f"No failure was found on {counted(compared['instances'], 'more instance')} "
            f"of {span} jobs, whose optimum was not proved."
        )
    if ends := coverage.get("not_reached"):
        lines.append(f"The target was too slow for: {'; '.join(ends)}.")
    if coverage["all_tiny"]:
        lines.append(f"Every tiny instance was tried for: {'; '.join(coverage['all_tiny'])}.")
    edges = (
        []
        if coverage["edges"]
        else ["no zero lengths or weights, and no negative dates (--edges adds them)"]
    )
    if assumed := [*coverage["assumptions"], *edges]:
        lines.append(f"Assumed: {', '.join(assumed)}.")
    return [Paragraph(line) for line in lines]


def _worst_cases(result: CheckResult) -> list[Block]:
    blocks: list[Block] = []
    if worst := result.worst:
        rows = [
            [size, ratio_text(x.ratio), plain(x.shown(x.got_value)), plain(x.shown(x.better_value))]
            for size, x in result.worst_by_size.items()
        ]
        blocks += [
            Grid(["jobs", "worst ratio", "its value", "optimum"], rows),
            Heading("The worst instance"),
        ]
        blocks += example_blocks(worst)
    if result.unbounded:
        heading = f"A separate case: {result.unbounded.why_unbounded}"
        blocks += [Heading(heading), *example_blocks(result.unbounded)]
    return blocks


def _earlier_calls(example: Counterexample) -> list[Block]:
    calls = example.earlier_calls
    if not calls:
        return []
    lines = ["It passes this instance in a fresh process, so it keeps something between calls."]
    lines += [
        f"Earlier call: {in_brief(instance)}" + f", ε = {eps}" * (eps is not None)
        for instance, eps in calls[:_CALLS_SHOWN]
    ]
    if len(calls) > _CALLS_SHOWN:
        lines.append(f"--json and --out give all {len(calls):,} earlier calls.")
    return [Paragraph(line) for line in lines]


def _percent(share: Fraction) -> str:
    """Rounded down, so that an inexact bound never reads as 100%."""
    return f"{decimals(Fraction(share * 1000 // 1, 10), 1)}%"


def _tightness(found: Tightness, claim: str) -> Paragraph:
    exact, tried = (
        _percent(Fraction(found.exact, found.instances)),
        counted(found.instances, "instance"),
    )
    text = f"Tightness: the bound equals the optimum on {exact} of {tried}."
    if found.mean is not None and found.worst is not None:
        small, large = ("bound", "optimum") if claim == "lower-bound" else ("optimum", "bound")
        text += (
            f" The {small} is {_percent(found.mean)} of the {large} on average,"
            f" and {_percent(found.worst)} at worst."
        )
    elif found.mean_gap is not None and found.worst_gap is not None:
        text += (
            f" They differ by {decimals(found.mean_gap, 1)} on average,"
            f" and by {decimals(found.worst_gap, 1)} at worst."
        )
    return Paragraph(text)


def _standing(result: CheckResult) -> Paragraph:
    if not result.proved_size:
        return Paragraph("This is evidence, not a proof.")
    proof = f"Up to {counted(result.proved_size, 'job')} this is a proof, whatever the numbers"
    beyond = "Beyond that it is evidence, not a proof."
    return Paragraph(f"{'; '.join([proof, *result.proof_assumes])}. {beyond}")


def check_blocks(result: CheckResult) -> list[Block]:
    example, tried = result.counterexample, counted(result.instances, "instance")
    ratio = ratio_text(result.worst_ratio, result.unbounded is not None and result.hunting)
    text = result.reason or f"no counterexample in {counted(result.decided, 'instance')}"
    if result.undecided and not result.reason:
        text += f" ({result.undecided:,} more were not decided)"
    if ratio and (result.hunting or not (result.reason or result.tightness)):
        text += f"; the worst ratio is {ratio}"
        text += f" ({result.unbounded.why_unbounded})" if result.unbounded and ratio == "∞" else ""
    scheme_holds = result.claim == "fptas" and result.verdict == "holds"
    if scheme_holds and result.growth and not result.growth.polynomial:
        text += f"; but {result.growth.summary}"
    if not example:
        text += fragile_remark(result.fragility)
    time = "" if result.seconds is None else f", {result.seconds:.1f} s"
    blocks: list[Block] = [
        Headline(result.verdict, text),
        Paragraph(
            f"{result.target} on {result.problem}, claim {result.claim}: "
            f"{tried}, seed {result.seed}{time}",
            quiet=True,
        ),
    ]
    if result.hunting:
        blocks += _worst_cases(result)
    if example:
        blocks += [Heading("The smallest counterexample found")] * result.hunting + example_blocks(
            example
        )
        blocks += _earlier_calls(example)
    if result.tightness:
        blocks.append(_tightness(result.tightness, result.claim))
    if not example or result.hunting:
        blocks += _coverage(result) + model_blocks(result.relaxation, result.fragility)
    if result.verdict == "holds":
        blocks.append(_standing(result))
    blocks += [Paragraph(note) for note in result.notes]
    blocks += growth_blocks(result.growth) if result.growth else []
    blocks += [Paragraph(f"Saved {path}", quiet=True) for path in result.saved]
    return blocks + ratios_by_eps(result.problem, {result.target: result})

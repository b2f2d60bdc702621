"""What `check` and `hunt` show."""

from collections.abc import Mapping

from ..problems.core.method import Lazy
from ..verify.counterexample import Counterexample
from ..verify.cross_check.results import MethodCheck
from ..verify.search.results import CheckResult, in_brief
from .blocks import Block, Chart, Grid, Heading, Headline, Paragraph, counted, plain, ratio_text
from .examples import example_blocks

_CALLS_SHOWN = 3
_PHASES = {
    "known": "known hard cases",
    "tiny": "tiny",
    "random": "random",
    "large": "beyond the oracle",
    "climbing": "by hill climbing",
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
    lines = [f"Tried: {phases}; {sizes} jobs, numbers up to {coverage['largest_number']:,}."]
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
        blocks += [Heading("An instance with no finite ratio"), *example_blocks(result.unbounded)]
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


def check_blocks(result: CheckResult) -> list[Block]:
    example, tried = result.counterexample, counted(result.instances, "instance")
    ratio = ratio_text(result.worst_ratio, result.unbounded is not None and result.hunting)
    text = result.reason or f"no counterexample in {counted(result.decided, 'instance')}"
    if result.undecided and not result.reason:
        text += f" ({result.undecided:,} more were not decided)"
    if ratio and (result.hunting or not example):
        text += f"; the worst ratio is {ratio}"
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
    if not example or result.hunting:
        blocks += _coverage(result)
    if result.verdict == "holds":
        blocks.append(Paragraph("This is evidence, not a proof."))
    blocks += [Paragraph(note) for note in result.notes]
    blocks += [Paragraph(f"Saved {path}", quiet=True) for path in result.saved]
    return blocks + ratios_by_eps(result.problem, {result.target: result})

"""What `verify` shows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

from ..verify.cross_check.given_answers import Appraisal
from ..verify.cross_check.results import CrossCheckResult, MethodCheck
from ..verify.judge import overall
from .blocks import Block, Grid, Heading, Headline, Paragraph, counted, plain, ratio_text
from .examples import answer_grid, example_blocks
from .verdicts import ratios_by_eps


def _problem_grid(problem: str, checks: Sequence[MethodCheck]) -> Grid:
    rows = [
        [
            x.method,
            x.claim,
            f"{x.instances:,}",
            ratio_text(x.worst_ratio, x.unbounded > 0),
            x.verdict,
            f"{x.seconds:.2f}",
        ]
        for x in checks
    ]
    return Grid(
        ["method", "claim", "instances", "worst ratio", "verdict", "seconds"], rows, problem
    )


def _summary_grid(by_problem: Mapping[str, Sequence[MethodCheck]]) -> Grid:
    rows = [
        [
            problem,
            len(checks),
            f"{max(x.instances for x in checks):,}",
            overall([x.verdict for x in checks]),
            f"{sum(x.seconds for x in checks):.2f}",
        ]
        for problem, checks in by_problem.items()
    ]
    return Grid(["problem", "claims", "instances", "verdict", "seconds"], rows)


def cross_check_blocks(result: CrossCheckResult, in_full: bool = True) -> list[Block]:
    """Several problems get a line each. Unless `in_full`, only those that failed list methods."""
    counts = Counter(check.verdict for check in result.checks)
    words = {"holds": "held", "violated": "violated", "undecided": "undecided"}
    text = ", ".join(f"{count} {words[verdict]}" for verdict, count in counts.items())
    summary = (
        f"{counted(len(result.checks), 'claim')} checked: {text}"
        if counts
        else "nothing was checked"
    )
    blocks: list[Block] = [
        Headline(
            result.verdict, summary + ("" if result.finished else "; the campaign is not finished")
        )
    ]
    charts: list[Block] = []
    by_problem = {name: list(x) for name, x in groupby(result.checks, lambda x: x.problem)}
    if several := len(by_problem) > 1:
        blocks.append(_summary_grid(by_problem))
    if several and not in_full:
        blocks.append(Paragraph("--details shows every method.", quiet=True))
    for problem, checks in by_problem.items():
        if in_full or not several or any(check.verdict != "holds" for check in checks):
            blocks.append(_problem_grid(problem, checks))
        charts += ratios_by_eps(problem, {check.method: check for check in checks})
    for check in result.checks:
        if check.verdict != "holds":
            blocks += [
                Heading(f"{check.problem}, {check.method}: {check.verdict}"),
                Paragraph(check.reason),
            ]
            blocks += example_blocks(check.counterexample) if check.counterexample else []
    if result.left_out:
        names = ", ".join(dict.fromkeys(check.method for check in result.left_out))
        blocks.append(
            Paragraph(
                f"Not run, for their preconditions or the instances' size: {names}.", quiet=True
            )
        )
    if result.solvers:
        blocks.append(Paragraph(f"Solvers: {'; '.join(result.solvers)}.", quiet=True))
    return blocks + charts


def appraisal_blocks(appraisal: Appraisal) -> list[Block]:
    facts, attempt = appraisal.to_json(), appraisal.attempt
    value, optimum, bound, best = (
        plain(facts[key]) for key in ("value", "optimum", "bound", "best_known")
    )
    if attempt.value is None:
        text = (
            f"is not feasible: {attempt.reason}"
            if attempt.answer is not None
            else "is said to be infeasible"
        )
    elif facts["gap"] == 0:
        text = f"is feasible, with value {value}, and optimal"
    elif optimum:
        ratio = ratio_text(appraisal.judgement.ratio, appraisal.judgement.unbounded)
        text = (
            f"is feasible, with value {value}: {plain(facts['gap'])} from "
            f"the optimum {optimum} (ratio {ratio})"
        )
    else:
        text = f"is feasible, with value {value}; the optimum lies between {bound} and {best}"
    blocks: list[Block] = [Paragraph(f"The answer to {appraisal.instance.name} {text}.")]
    return blocks + (
        [] if attempt.answer is None else [answer_grid(appraisal.instance, attempt.answer)]
    )

"""What `solve` shows."""

from ..problems.method import Lazy
from ..verify.solving import SolveResult
from ..verify.trade_off import FrontResult
from .blocks import Block, Chart, Grid, Headline, Paragraph, counted, plain
from .examples import MAX_ROWS, answer_grid


def solve_headline(result: SolveResult) -> Headline:
    instance = result.instance
    value, bound = (
        plain(None if x is None else instance.in_user_units(x))
        for x in (result.value, result.bound)
    )
    side = "at most" if instance.maximise else "at least"
    text = {
        "optimal": f"value {value}, proven",
        "feasible": f"value {value}, not proven: the optimum is {side} {bound}",
        "infeasible": "no answer meets the constraints, proven",
        "unknown": "no answer was found",
        "unsupported": "the method cannot take this instance",
    }[result.status]
    about = f"{instance.name or instance.problem}, by {result.method} in {result.seconds:.3f} s"
    return Headline(result.status, f"{text} ({about})")


def solve_blocks(result: SolveResult) -> list[Block]:
    instance, blocks = result.instance, list[Block]([solve_headline(result)])
    if result.reason:
        blocks.append(Paragraph(f"Reason: {result.reason}."))
    if (answer := result.answer) is not None and instance.size:
        blocks.append(answer_grid(instance, answer))
        if instance.size > MAX_ROWS:
            blocks.append(
                Paragraph("The middle rows are left out: write them all with -o.", quiet=True)
            )
        draw = Lazy(f"{__package__}.gantt", "schedule")
        blocks.append(Chart(lambda: draw(result), "The schedule"))
    return blocks


def tardiness_name(result: FrontResult) -> str:
    return "largest weighted tardiness" if result.instance.weighted else "largest tardiness"


def front_grid(result: FrontResult) -> Grid:
    jobs = result.instance
    rows = [
        [
            x.tardy,
            jobs.units.restore(x.tardiness, jobs.penalty_dimension),
            " ".join(map(jobs.label, x.sequence)),
        ]
        for x in result.points
    ]
    return Grid(["tardy jobs", tardiness_name(result), "sequence"], rows)


def front_blocks(result: FrontResult) -> list[Block]:
    proof = (
        "the whole front, proven" if result.status == "optimal" else "not proven to be the front"
    )
    about = f"{result.instance.name or 'trade-off'}, by {result.method} in {result.seconds:.3f} s"
    blocks: list[Block] = [
        Headline(result.status, f"{counted(len(result.points), 'point')}: {proof} ({about})")
    ]
    if result.reason:
        blocks.append(Paragraph(f"Reason: {result.reason}."))
    if result.points:
        draw = Lazy(f"{__package__}.plots", "front")
        blocks += [front_grid(result), Chart(lambda: draw(result), "The trade-off")]
    return blocks

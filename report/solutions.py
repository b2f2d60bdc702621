"""What `solve` shows."""

from ..problems.core.method import Lazy
from ..solving.findings import TRIVIAL
from ..solving.front import FrontResult
from ..solving.solve import SolveResult
from .blocks import Block, Chart, Grid, Headline, Paragraph, counted, plain
from .examples import MAX_ROWS, answer_grid


def _authority(result: SolveResult | FrontResult) -> str:
    if result.lone_solver:
        return f"according to {result.lone_solver} alone"
    if result.proof in ([], [result.method], [result.method, TRIVIAL]):
        return "proven"
    *others, last = ("the trivial bound" if name == TRIVIAL else name for name in result.proof)
    return f"proven by {', '.join(others)} and {last}" if others else f"proven by {last}"


def _headline(result: SolveResult | FrontResult, text: str) -> Headline:
    if not result.refuted:
        return Headline(result.status, text)
    names = " and ".join(dict.fromkeys(x.solver or x.method for x in result.refuted))
    return Headline(
        "violated", f"a better schedule refuted {names}. {result.status.title()}: {text}"
    )


def _about(result: SolveResult | FrontResult, unnamed: str) -> str:
    instance = result.instance
    noun = instance.definition.noun if instance.definition.answer.lists_jobs else "activity"
    size = counted(instance.size, noun).replace("activitys", "activities")
    return f"{instance.name or unnamed}, {size}, by {result.method} in {result.seconds:.3f} s"


def solve_headline(result: SolveResult) -> Headline:
    instance = result.instance
    value, bound = (
        plain(None if x is None else instance.in_user_units(x))
        for x in (result.value, result.bound)
    )
    side = "at most" if instance.maximise else "at least"
    authority = _authority(result)
    whose = f", {authority}" if result.lone_solver else ""
    known = f"the optimum is {side} {bound}{whose}" if bound else "no bound is known"
    doubt = "perhaps not optimal" if result.lone_solver else "not proven"
    text = {
        "optimal": f"value {value}, {authority}",
        "feasible": f"value {value}, {doubt}: {known}",
        "infeasible": f"no answer meets the constraints, {authority}",
        "unknown": "no answer was found",
        "unsupported": "the method cannot take this instance",
    }[result.status]
    return _headline(result, f"{text} ({_about(result, instance.problem)})")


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
        f"the whole front, {_authority(result)}"
        if result.status == "optimal"
        else "not proven to be the front"
    )
    about = _about(result, "trade-off")
    blocks: list[Block] = [
        _headline(result, f"{counted(len(result.points), 'point')}: {proof} ({about})")
    ]
    if result.reason:
        blocks.append(Paragraph(f"Reason: {result.reason}."))
    if result.points:
        draw = Lazy(f"{__package__}.plots", "front")
        blocks += [front_grid(result), Chart(lambda: draw(result), "The trade-off")]
    return blocks

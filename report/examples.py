"""Instances, answers and counterexamples as blocks."""

from typing import Any

from ..oracle.optimal_schedules import waits
from ..problems.core import exact_json
from ..problems.core.answers import Answer
from ..problems.core.errors import InfeasibleAnswerError
from ..problems.core.instance import Instance
from ..problems.core.method import Lazy
from ..verify.counterexample import Counterexample
from .blocks import Block, Chart, Grid, Paragraph, SideBySide, plain, ratio_text
from .formulations import variable_blocks

MAX_ROWS = 1000
_TOO_GOOD = ("too-good", "model-too-loose")
_SCHEDULES_DRAWN, _SCHEDULES_LISTED = 3, 50
_LABELS = ("name", "problem", "optimum")


def _shortened(rows: Any, width: int) -> Any:
    if len(rows) <= MAX_ROWS:
        return rows
    return [*rows[: MAX_ROWS // 2], ["…"] * width, *rows[-MAX_ROWS // 2 :]]


def _entry_grid(key: str, entries: list[Any]) -> Grid:
    noun = {
        "jobs": "job",
        "items": "item",
        "setups": "after job",
        "breaks": "break",
        "families": "family",
        "limits": "limit",
        "costs": "activity",
    }.get(key, key)
    if key in ("setups", "breaks"):
        headers = ["from", "to"] if key == "breaks" else list(map(str, range(len(entries))))
        title = "Setups, to each job" * (key == "setups")
        return Grid([noun, *headers], [[k, *row] for k, row in enumerate(entries)], title)
    entries = [x if isinstance(x, dict) else {key: x} for x in entries]
    columns = [name for name in {name: None for x in entries for name in x} if name != "id"]

    def cell(value: Any) -> Any:
        return " ".join(map(plain, value)) if isinstance(value, list) else value

    rows = [
        [x.get("id", k), *(cell(x.get(name)) for name in columns)] for k, x in enumerate(entries)
    ]
    return Grid([noun, *columns], _shortened(rows, len(columns) + 1))


def instance_facts(instance: Instance) -> list[str]:
    document = instance.to_json()
    return [
        f"{key} = {plain(x)}"
        for key, x in document.items()
        if key not in _LABELS and not isinstance(x, list)
    ]


def instance_grids(instance: Instance) -> list[Grid]:
    return [
        _entry_grid(key, x) for key, x in instance.to_json().items() if isinstance(x, list) and x
    ]


def answer_grid(instance: Instance, answer: Answer, title: str = "") -> Grid:
    try:
        table = instance.table(answer)
    except InfeasibleAnswerError:
        return Grid([instance.answer_key], [[str(answer)[:300]]], title)
    return Grid(table.headers, _shortened(table.rows, len(table.headers)), title)


def titled_answers(example: Counterexample, whose: str = "Its answer") -> list[tuple[str, Answer]]:
    if schedules := example.optimal_schedules:
        value, count = plain(example.shown(example.better_value)), len(schedules)
        if count == 1:
            return [(f"The only optimal schedule: {value}", schedules[0])]
        drawn = enumerate(schedules[:_SCHEDULES_DRAWN], start=1)
        return [(f"Optimal schedule {k} of {count:,}: {value}", answer) for k, answer in drawn]
    got = "infeasible" if example.got_value is None else plain(example.shown(example.got_value))
    better = (
        f"{'Optimal' if example.optimal else 'Better'}"
        f"{', and cut off' * (example.kind == 'model-too-tight')}: "
        f"{plain(example.shown(example.better_value))}"
    )
    pairs = [(f"{whose}: {got}", example.got), (better, example.better)]
    return [(title, answer) for title, answer in pairs if answer is not None]


def _optimal_schedules(example: Counterexample) -> list[Block]:
    """A line for each, where they are too many for a table each."""
    schedules = example.optimal_schedules
    if len(schedules) <= _SCHEDULES_DRAWN:
        return []
    written = [example.instance.answer_json(x) for x in schedules[:_SCHEDULES_LISTED]]
    rows = [[exact_json.dumps(part) for part in x.values()] for x in written]
    grid = Grid(list(written[0]), rows, f"All {len(schedules):,} optimal schedules")
    blocks: list[Block] = [SideBySide([grid])]
    if more := len(schedules) - len(rows):
        blocks.append(Paragraph(f"--json and --out also give the other {more:,}."))
    return blocks


def example_blocks(example: Counterexample, whose: str = "Its answer") -> list[Block]:
    instance, answers = example.instance, titled_answers(example, whose)
    facts = instance_facts(instance)
    facts += [f"ε = {example.eps}"] * (example.eps is not None)
    facts += [f"it gave the value {plain(example.shown(example.got_value))}"] * (
        example.got is None and example.got_value is not None
    )
    facts += [f"ratio = {ratio_text(example.ratio)}"] * (example.ratio not in (None, 1))
    facts += [example.why_unbounded] * example.unbounded
    if example.kind == "lemma" and not waits(instance) and instance.timeline(example.better or []):
        facts.append("jobs start as early as they can")
    facts += ["no answer is feasible"] * (example.better is None and example.kind in _TOO_GOOD)
    blocks: list[Block] = [Paragraph(", ".join(facts))] if facts else []
    blocks.append(SideBySide(instance_grids(instance)))
    blocks += variable_blocks(example.variables)
    blocks.append(SideBySide([answer_grid(instance, answer, title) for title, answer in answers]))
    blocks += _optimal_schedules(example)
    if answers:
        draw = Lazy(f"{__package__}.gantt", "comparison")
        blocks.append(Chart(lambda: draw(instance, answers), "The answers on one axis"))
    return blocks

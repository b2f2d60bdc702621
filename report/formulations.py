"""What is shown of a user's model: a solution that is too good, its LP gap and its fragility."""

from collections.abc import Mapping
from typing import Any

from ..verify.formulations.formulation import Exact
from .blocks import Block, Grid, Paragraph, SideBySide, counted

_MOST_VARIABLES, _ROWS_A_COLUMN, _MOST_COLUMNS = 120, 12, 3


def variable_blocks(variables: Mapping[str, Exact] | None) -> list[Block]:
    """A large solution is shown without its zeros."""
    if not variables:
        return []
    rows = [[name, value] for name, value in variables.items()]
    caption = "The model accepts this solution"
    if len(rows) > _ROWS_A_COLUMN * _MOST_COLUMNS:
        rows = [row for row in rows if row[1]]
        caption += ", in which every other variable is 0"
    if len(rows) > _MOST_VARIABLES:
        rows = rows[:_MOST_VARIABLES]
        caption = "The model accepts a solution that begins like this (--json gives all of it)"
    height = max(_ROWS_A_COLUMN, -(-len(rows) // _MOST_COLUMNS))
    grids = [Grid(["variable", "value"], rows[k : k + height]) for k in range(0, len(rows), height)]
    return [Paragraph(f"{caption}:"), SideBySide(grids)]


def fragile_remark(fragility: Mapping[str, Any] | None) -> str:
    """The end of the headline of a model that holds."""
    if fragility is None:
        return ""
    return f"; the model is numerically fragile from numbers of {fragility['largest_number']:,}"


def _fragility_blocks(facts: Mapping[str, Any]) -> list[Block]:
    slips, right = facts["slips"], facts["shown_right"]
    rest = f", and the other {slips - right:,} are undecided" * (right < slips)
    rows = [
        [f"{x['below'] - 1:,}", f"{x['instances']:,}", f"{x['slips']:,}"]
        for x in facts["by_magnitude"]
    ]
    return [
        Paragraph(
            f"The model is numerically fragile: the solver went wrong on "
            f"{counted(slips, 'instance')}. Exact arithmetic shows the model right on "
            f"{right:,} of them{rest}. Smaller coefficients, such as a tighter big-M, may help."
        ),
        Paragraph(
            f"The smallest numbers on which it went wrong: {facts['arguments']}. {facts['what']}."
        ),
        Grid(["numbers up to", "instances", "solver wrong"], rows),
    ]


def _relaxation_blocks(facts: Mapping[str, Any]) -> list[Block]:
    rows = [
        [x["jobs"], f"{x['instances']:,}", f"{x['mean_gap']:.1%}", f"{x['worst_gap']:.1%}"]
        for x in facts["by_size"]
    ]
    return [
        Paragraph(
            f"The gap of its LP relaxation is {facts['mean_gap']:.1%} of the optimum on average, "
            f"and {facts['worst_gap']:.1%} at worst, "
            f"over {counted(facts['instances'], 'instance')}."
        ),
        Grid(["jobs", "instances", "mean gap", "worst gap"], rows),
    ]


def model_blocks(
    relaxation: Mapping[str, Any] | None, fragility: Mapping[str, Any] | None
) -> list[Block]:
    blocks = _relaxation_blocks(relaxation) if relaxation else []
    return blocks + (_fragility_blocks(fragility) if fragility else [])

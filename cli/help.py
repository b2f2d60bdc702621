"""The layout of --help: plain text, with the options in groups and an example at the end."""

import inspect
from typing import Any

from typer.core import TyperCommand

_FIRST_GROUPS = ("Arguments", "Options")


def description_and_examples(docstring: str) -> tuple[str, list[str]]:
    """A command's docstring ends with `Example:`, and then a command line or several."""
    description, _, examples = inspect.cleandoc(docstring).partition("Example:")
    return description.strip(), [line.strip() for line in examples.strip().splitlines()]


class GroupedCommand(TyperCommand):
    """Typer groups options only in its boxed help, which would read brackets as markup."""

    def __init__(self, name: str | None, *, help: str | None = None, **more: Any) -> None:
        description, self.examples = description_and_examples(help or "")
        super().__init__(name, help=description, **more)

    def groups(self, ctx: Any) -> dict[str, list[tuple[str, str]]]:
        """Each group's title, with how each of its options is written and what it means."""
        groups: dict[str, list[tuple[str, str]]] = {title: [] for title in _FIRST_GROUPS}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                default = _FIRST_GROUPS[parameter.param_type_name == "option"]
                title = getattr(parameter, "rich_help_panel", None) or default
                groups.setdefault(title, []).append(record)
        return {title: records for title, records in groups.items() if records}

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for title, records in self.groups(ctx).items():
            with formatter.section(title):
                formatter.write_dl(records)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        if self.examples:
            formatter.write("\nExample:\n" + "".join(f"  {line}\n" for line in self.examples))

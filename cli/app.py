"""The commands. Each imports what it needs when it runs."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from .help import GroupedCommand

app = typer.Typer(
    help="The referee for scheduling algorithms.\n\n"
    "Exit codes: 0 holds, solved or proven infeasible; 1 violated; 2 bad input; 3 undecided; "
    "4 the run failed.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from ..report.page import versions

        print(versions())
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the versions."
        ),
    ] = False,
) -> None:
    pass


_COMMANDS = {
    "check": ("checking", "check"),
    "hunt": ("checking", "hunt"),
    "prove": ("proving", "prove"),
    "verify": ("verifying", "verify"),
    "solve": ("solving", "solve"),
    "list": ("catalogue", "list_methods"),
    "errata": ("papers", "errata"),
    "study": ("papers", "study"),
    "generate": ("files", "generate"),
    "export": ("files", "export"),
    "report": ("verifying", "report"),
}


def register(arguments: list[str]) -> None:
    """Only the command that is named, if one is: building all takes longer than a small job."""
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        module, function = _COMMANDS[name]
        command = getattr(import_module(f".{module}", __package__), function)
        app.command(name, cls=GroupedCommand)(command)


def run() -> None:
    register(sys.argv[1:])
    app(prog_name="schedcheck")

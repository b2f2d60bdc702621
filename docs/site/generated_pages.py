"""What the site adds to the Markdown: its contents, and the two references."""

import inspect
import re
import shutil
from importlib import import_module

from typer.main import get_command

from schedcheck.cli.app import app, register

PACKAGES = ("schedcheck", "schedcheck.problems", "schedcheck.verify", "schedcheck.report")
# Of a class's methods, only these are promised.
MEMBERS = {"Instance": "size, cost, to_json", "Problem": "instance"}


def contents(readme):
    """Each table of the README's last section is one part of the sidebar."""
    manual = readme.partition("\n## The manual\n")[2]
    for title, table in re.findall(r"^\| (.+?) \|.*\n((?:\|.*\n)+)", manual, re.MULTILINE):
        pages = re.findall(r"^\| \[(.+?)\]\((.+?)\.md\)", table, re.MULTILINE)
        entries = "\n".join(f"{name} <{page}>" for name, page in pages)
        yield f"```{{toctree}}\n:hidden:\n:caption: {title}\n\n{entries}\n```"


def _restructured(*lines):
    return "\n".join(["```{eval-rst}", *lines, "```"])


def api_reference(page):
    described, results = set(), {}
    for name in PACKAGES:
        package = import_module(name)
        yield f"## {name}"
        names = [x for x in package.__all__ if callable(getattr(package, x))]
        if again := [x for x in names if x in described]:
            yield "It also gives " + ", ".join(f"{{py:func}}`schedcheck.{x}`" for x in again) + "."
        for member in (x for x in names if x not in described):
            found = getattr(package, member)
            if inspect.isclass(found):
                members = [f"   :members: {MEMBERS[member]}"] if member in MEMBERS else []
                yield _restructured(f".. autoclass:: {name}.{member}", *members)
                continue
            yield _restructured(f".. autofunction:: {name}.{member}")
            result = inspect.signature(found).return_annotation
            if getattr(result, "__name__", "").endswith("Result"):
                results[result] = None
        described.update(names)
    yield "## Results"
    yield "Each has `to_json()`, and shows itself in a notebook. The functions above make them."
    for result in results:
        yield _restructured(
            f".. currentmodule:: {result.__module__}", f".. autoclass:: {result.__name__}()"
        )


def _as_text(text):
    """Help is plain text, apart from its `code`."""
    parts = " ".join(text.split()).replace("|", "\\|").split("`")
    parts[::2] = (re.sub(r"([*_<>\[\]])", r"\\\1", part) for part in parts[::2])
    return "`".join(parts)


def command_reference(page):
    register([])
    for name, command in get_command(app).commands.items():
        context = command.make_context(name, [], resilient_parsing=True)
        yield f"## schedcheck {name}"
        yield from map(_as_text, command.help.split("\n\n"))
        yield "\n".join(["```sh", *command.examples, "```"])
        for title, records in command.groups(context).items():
            rows = (f"| {_as_text(f'`{flag}`')} | {_as_text(text)} |" for flag, text in records)
            yield "\n".join([f"| {title} | |", "|---|---|", *rows])


ADDITIONS = {"README": contents, "docs/library": api_reference, "docs/commands": command_reference}


def _extend(sphinx, name, source):
    if name in ADDITIONS:
        source[0] = "\n\n".join([source[0], *ADDITIONS[name](source[0])]) + "\n"


def _add_index(sphinx, error):
    if error is None:
        shutil.copy(sphinx.outdir / "README.html", sphinx.outdir / "index.html")


def setup(sphinx):
    sphinx.connect("source-read", _extend)
    sphinx.connect("build-finished", _add_index)

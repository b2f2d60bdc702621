"""Blocks as HTML: one self-contained page, or a fragment for a notebook."""

import platform
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from .blocks import Block, Chart, plain


def _svg(chart: Chart) -> Markup:
    from .figures import rendered

    text = rendered(chart.draw, "svg").decode()
    return Markup(text[text.index("<svg") :])  # Matplotlib has escaped the text within it


def versions() -> str:
    found = []
    for package in ("schedcheck", "ortools", "highspy", "pulp", "numpy"):
        try:
            found.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    return ", ".join([*found, f"Python {platform.python_version()}"])


def _render(template: str, **values: object) -> str:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(plain=plain, svg=_svg, kind=lambda block: type(block).__name__)
    return environment.get_template(template).render(values)


def fragment(blocks: Sequence[Block]) -> str:
    return _render("blocks.html", blocks=blocks)


def page(
    blocks: Sequence[Block],
    command: str = "",
    seed: int | None = None,
    seconds: float | None = None,
) -> str:
    facts = {
        "Command": command,
        "Seed": "" if seed is None else str(seed),
        "Time": "" if seconds is None else f"{seconds:.1f} s",
        "Versions": versions(),
    }
    return _render("page.html", blocks=blocks, facts={name: x for name, x in facts.items() if x})

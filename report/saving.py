"""Writing results to files."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from ..problems.core import exact_json
from ..problems.core.errors import InputError
from ..problems.core.method import Lazy
from ..problems.files.atomic import write_atomically
from .contents import blocks_of

TABLES = ("csv", "xlsx", "json", "jsonl")
PICTURES = ("svg", "png", "pdf")


def form_of(path: str | os.PathLike[str], allowed: Collection[str]) -> str:
    form = Path(path).suffix.lower().lstrip(".")
    if form not in allowed:
        raise InputError(
            f"{path}: the ending says what to write: use {', '.join('.' + x for x in allowed)}"
        )
    return form


def _call(function: str, *arguments: Any) -> Any:
    module, _, name = function.partition(".")
    return Lazy(f"{__package__}.{module}", name)(*arguments)


def _picture(result: Any, form: str) -> bytes:
    from .blocks import Chart

    charts = [block for block in blocks_of(result) if isinstance(block, Chart)]
    if not charts:
        raise InputError("this result has nothing to draw: save it as .html or .json")
    return bytes(_call("figures.rendered", charts[0].draw, form))


def content(results: Sequence[Any], form: str) -> str | bytes:
    """Several results can share a table or JSON Lines; every other form takes one."""
    if form in ("json", "jsonl"):
        return "".join(exact_json.dumps(result.to_json()) + "\n" for result in results)
    if form in TABLES:
        if not all(hasattr(result, "status") for result in results):
            raise InputError(
                "only what solve or front returns is a table: save this as .html or .json"
            )
        return bytes(_call(f"spreadsheets.as_{form}", results))
    (result,) = results
    if form in PICTURES:
        return _picture(result, form)
    if form == "html":
        return str(_call("page.page", blocks_of(result), "", getattr(result, "seed", None)))
    found: str | bytes = _call("junit.junit" if form == "xml" else "latex.latex", result)
    return found


def save(result: Any, path: str | os.PathLike[str]) -> None:
    """Write a result in the form that the path's ending names. The file is replaced atomically.

    Parameters
    ----------
    result
        What `solve`, `check`, `prove` or another function returned, or a counterexample.
    path
        Any result can be `.json` or `.html`; a schedule `.csv` or `.xlsx`; a chart `.svg`, `.png`
        or `.pdf`; a verdict `.xml` (JUnit); and a counterexample or a proof `.tex`.

    Examples
    --------
    >>> from schedcheck import generate, solve
    >>> save(solve(generate("tardy-jobs", 5)), "plan.csv")
    >>> len(Path("plan.csv").read_text().splitlines())
    6
    """
    write_atomically(
        path, content([result], form_of(path, (*TABLES, *PICTURES, "html", "xml", "tex")))
    )

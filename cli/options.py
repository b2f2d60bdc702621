"""Options that several commands share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..problems import Instance, load
from ..problems.core.errors import InputError, shown
from .output import warn

Problem = Annotated[
    str | None, Option("--problem", metavar="P", help="The problem; `schedcheck list` names them.")
]
Format = Annotated[
    str | None,
    Option(
        "--format",
        metavar="F",
        help="json, jsonl, csv, tsv, xlsx, orlib-wt or pisinger; recognised if not given.",
    ),
]
Assignments = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="A key of the instance, such as d1=10; repeatable."),
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The file's encoding, such as cp1250.")
]
DecimalMark = Annotated[
    str | None, Option("--decimal", metavar="MARK", help="The file's decimal mark: . or ,")
]
Solver = Annotated[
    str,
    Option(
        "--solver",
        metavar="NAME",
        help="The MILP solver: highs, or any that PuLP finds, such as cbc.",
    ),
]
Memory = Annotated[
    int, Option("--memory", metavar="MB", help="The budget for a dynamic program's tables.")
]
Seed = Annotated[int, Option("--seed", metavar="S", help="The same seed gives the same instances.")]
Assume = Annotated[
    list[str] | None,
    Option(
        "--assume",
        metavar="CASE",
        help="A special case, from `schedcheck list --cases`; repeatable.",
    ),
]
AsJson = Annotated[bool, Option("--json", help="Print only JSON on standard output.")]
Html = Annotated[Path | None, Option("--html", metavar="FILE", help="Write a self-contained page.")]
Junit = Annotated[Path | None, Option("--junit", metavar="FILE", help="Write JUnit XML.")]
Latex = Annotated[
    Path | None,
    Option("--latex", metavar="FILE", help="Write the counterexamples as LaTeX tables."),
]
Workers = Annotated[int, Option("--workers", metavar="N", help="How many local processes to use.")]
Scheduler = Annotated[
    str | None,
    Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Use the Dask cluster at this address, on a trusted network.",
    ),
]
Store = Annotated[
    Path | None,
    Option(
        "--store",
        metavar="FILE",
        help="Keep the campaign in this file; the same command resumes it.",
    ),
]


def listed(values: Sequence[str] | None) -> list[str]:
    """A repeatable option, which also takes commas."""
    return [part.strip() for value in values or () for part in value.split(",") if part.strip()]


def assignments(texts: Sequence[str] | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for text in texts or ():
        from ..problems.files.cells import NumberReader

        key, equals, value = (part.strip() for part in text.partition("="))
        if not key or not equals or not value:
            raise InputError(f"--set is {shown(text)}: write KEY=VALUE, such as d1=10")
        is_word = key == "name" or value[0].isalpha()
        found[key.replace("-", "_")] = (
            value if is_word else NumberReader([]).number(value, f"--set {key}")
        )
    return found


@dataclass(frozen=True)
class Reading:
    """How to read the files named on the command line."""

    problem: str | None
    format: str | None
    assigned: Sequence[str] | None
    encoding: str | None
    decimal: str | None

    def instances(self, paths: Sequence[str]) -> list[Instance]:
        settings = assignments(self.assigned)
        return [
            instance
            for path in paths
            for instance in load(
                path,
                problem=self.problem,
                format=self.format,
                settings=settings,
                encoding=self.encoding,
                decimal=self.decimal,
                note=lambda text: warn(f"note: {text}"),
            )
        ]

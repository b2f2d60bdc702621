"""Options that several commands share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..problems import Instance, load
from ..problems.core.errors import InputError, shown, within
from ..problems.core.units import SECONDS
from ..problems.files.json_documents import values as json_values
from ..problems.files.loading import FORMATS
from .output import warn

# The groups of options in --help.
READING, SOLVING, OUTPUT, CAMPAIGN = "Reading files", "Solving", "Output", "Long runs"
PROBLEM_HELP = "A name from `schedcheck list`, a notation such as '1|r_j|sum C_j', or file.py:name."

Problem = Annotated[
    str | None,
    Option("--problem", metavar="P", help=PROBLEM_HELP),
]
Format = Annotated[
    str | None,
    Option(
        "--format",
        metavar="F",
        help=f"{', '.join(FORMATS)}; recognised if not given.",
        rich_help_panel=READING,
    ),
]
Assignments = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="A key of the instance, such as m=3; repeatable."),
]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="HEADING=KEY",
        help="What a column means, such as Priority=w; HEADING=_ ignores it; repeatable.",
        rich_help_panel=READING,
    ),
]
FileLayout = Annotated[
    str | None,
    Option(
        "--layout",
        metavar="TEXT",
        help="The lines of a file with no header, parted by ';', such as 'n; p w d'.",
        rich_help_panel=READING,
    ),
]
Start = Annotated[
    str | None,
    Option(
        "--start",
        metavar="DATE",
        help="When the schedule starts, for a table with dates: 2026-03-01 or '2026-03-01 08:00'.",
        rich_help_panel=READING,
    ),
]
Unit = Annotated[
    str | None,
    Option(
        "--unit",
        metavar="UNIT",
        help=f"That of the durations beside dates, if no heading states it: {', '.join(SECONDS)}.",
        rich_help_panel=READING,
    ),
]
Encoding = Annotated[
    str | None,
    Option(
        "--encoding",
        metavar="NAME",
        help="The file's encoding, such as cp1250.",
        rich_help_panel=READING,
    ),
]
DecimalMark = Annotated[
    str | None,
    Option(
        "--decimal", metavar="MARK", help="The file's decimal mark: . or ,", rich_help_panel=READING
    ),
]
Solver = Annotated[
    str,
    Option(
        "--solver",
        metavar="NAME",
        help="The MILP solver: highs, or any that PuLP finds, such as cbc.",
        rich_help_panel=SOLVING,
    ),
]
Memory = Annotated[
    int,
    Option(
        "--memory",
        metavar="MB",
        help="The budget for a dynamic program's tables.",
        rich_help_panel=SOLVING,
    ),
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
AsJson = Annotated[
    bool, Option("--json", help="Print only JSON on standard output.", rich_help_panel=OUTPUT)
]
Html = Annotated[
    Path | None,
    Option("--html", metavar="FILE", help="Write a self-contained page.", rich_help_panel=OUTPUT),
]
Junit = Annotated[
    Path | None, Option("--junit", metavar="FILE", help="Write JUnit XML.", rich_help_panel=OUTPUT)
]
Latex = Annotated[
    Path | None,
    Option(
        "--latex",
        metavar="FILE",
        help="Write the counterexamples as LaTeX tables.",
        rich_help_panel=OUTPUT,
    ),
]
Workers = Annotated[
    int,
    Option(
        "--workers", metavar="N", help="How many local processes to use.", rich_help_panel=CAMPAIGN
    ),
]
Scheduler = Annotated[
    str | None,
    Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Use the Dask cluster at this address, on a trusted network.",
        rich_help_panel=CAMPAIGN,
    ),
]
Store = Annotated[
    Path | None,
    Option(
        "--store",
        metavar="FILE",
        help="Keep the campaign in this file; the same command resumes it.",
        rich_help_panel=CAMPAIGN,
    ),
]


def listed(values: Sequence[str] | None) -> list[str]:
    """A repeatable option, which also takes commas."""
    return [part.strip() for value in values or () for part in value.split(",") if part.strip()]


def _value(key: str, text: str) -> Any:
    """A number; a list in JSON; or a word or a date, which stays a text."""
    from ..problems.files.tables.cells import NumberReader, is_time
    from ..problems.files.tables.list_cells import intervals

    if key == "breaks":
        return [[_value("break", end) for end in x] for x in intervals(text, "--set breaks")]
    if key != "name" and text.startswith("["):
        with within(f"--set {key}"):
            return next(json_values(text))[1]
    if key in ("name", "problem") or text[:1].isalpha() or is_time(text):
        return text
    return NumberReader([]).number(text, f"--set {key}")


def assignments(texts: Sequence[str] | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for text in texts or ():
        key, equals, value = (part.strip() for part in text.partition("="))
        if not key or not equals or not value:
            raise InputError(f"--set is {shown(text)}: write KEY=VALUE, such as d1=10")
        found[key.replace("-", "_")] = _value(key, value)
    return found


def _meanings(texts: Sequence[str] | None) -> dict[str, str]:
    found = {}
    for text in texts or ():
        heading, equals, key = (part.strip() for part in text.rpartition("="))
        if not equals or not key:
            raise InputError(f"--column is {shown(text)}: write HEADING=KEY, such as Priority=w")
        found[heading] = key
    return found


@dataclass(frozen=True)
class Reading:
    """How to read the files named on the command line."""

    problem: str | None
    format: str | None
    assigned: Sequence[str] | None
    columns: Sequence[str] | None
    layout: str | None
    start: str | None
    unit: str | None
    encoding: str | None
    decimal: str | None

    def instances(self, paths: Sequence[str]) -> list[Instance]:
        settings, columns = assignments(self.assigned), _meanings(self.columns)
        return [
            instance
            for path in paths
            for instance in load(
                path,
                problem=self.problem,
                format=self.format,
                settings=settings,
                columns=columns,
                layout=self.layout,
                start=0 if self.start == "0" else self.start,
                unit=self.unit,
                encoding=self.encoding,
                decimal=self.decimal,
                note=lambda text: warn(f"note: {text}"),
            )
        ]

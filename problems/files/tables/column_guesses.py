"""What a heading does not settle. Each guess is one step, and says what it did."""

import re
from collections.abc import Collection

from ...core.errors import shown
from .cells import as_text, folded, is_empty
from .columns import Columns
from .headers import IGNORED, id_names
from .inference import OF_NOTATION
from .list_cells import parts

_LIKE_DUE_DATES = re.compile(
    r"(deliver|delivery|ship|shipping|promised?|required|target|need|needed)(date|by)|finishby"
)
_LIKE_WEIGHTS = re.compile(r"prio|importance|urgency|cost|value|profit|revenue")
_SETUP_TO = re.compile(r"(?i)^((setups?|changeover|time|to|before)[ _])+")


def _yield_to_choices(table: Columns) -> None:
    """A column gives way to one that the user chose for its key."""
    chosen = {key for k, key in enumerate(table.keys) if table.is_chosen(k)}
    for k, key in enumerate(table.keys):
        if key in chosen and not table.is_chosen(k):
            table.keys[k] = IGNORED


def _pick_ids(table: Columns) -> None:
    ranked = id_names(table.known.noun)

    def rank(column: int) -> int:
        return next((ranked.index(x) for x in table.headings[column].forms if x in ranked), 0)

    for k in sorted(table.of("id"), key=rank)[1:]:
        table.keys[k] = IGNORED
    for k, found in table.unknown():
        called = re.fullmatch(f"({table.known.noun}|task)(index|code|ref|nr|num|label)", found.name)
        needed = not k and any(map(table.first, table.of("after")))
        if (called or needed) and "id" not in table.keys:
            names = [as_text(cell) for cell in table.cells(k) if not is_empty(cell)]
            if len(set(names)) == len(table.rows):
                table.take(k, "id", "since it tells the rows apart")


def _find_setups(table: Columns) -> None:
    """A cell may list a job's setups before each of the jobs."""
    wanted, size = table.problem and "setups" in table.fields, len(table.rows)
    for k in (*table.of("setup"), *table.of("setups")):
        listed = len(parts(table.first(k))) == size > 2 or table.texts[k] == "setups"
        between_jobs = wanted or (listed and "family" not in table.given)
        is_own_key = table.problem and table.texts[k] in table.fields
        if not (table.is_chosen(k) or is_own_key):
            table.keys[k] = "setups" if between_jobs else "setup"


def _find_setup_matrix(table: Columns) -> None:
    """Setups between jobs, in columns that are headed by the jobs."""
    size, wanted = len(table.rows), table.problem and "setups" in table.fields
    if "id" not in table.keys or not 1 < size < len(table.keys):
        return
    ids = [as_text(cell) for cell in table.cells(table.of("id")[0])]
    exact = {name: job for job, name in enumerate(ids)}
    loose = {folded(name): job for name, job in exact.items()}
    order = {}
    for k, text in enumerate(table.texts):
        # A heading that means something, such as d, names the job D only if it is written so.
        name, is_free = _SETUP_TO.sub("", text), not table.keys[k]
        job = exact.get(name, loose.get(folded(name)) if is_free else None)
        if job is not None and not table.is_chosen(k):
            order[k] = job
    others = {key for k, key in enumerate(table.keys) if k not in order}
    if sorted(order.values()) == list(range(size)) and (wanted or "p" in others):
        table.keys = ["setups" if k in order else key for k, key in enumerate(table.keys)]
        table.order |= order
        table.note("the cell in job i's row and job j's column is the setup time from i to j")
    elif len(unknown := [k for k in order if not table.keys[k]]) > 1:
        raise table.refusal(unknown[0], "is headed by a job: for setups, give every job a column")


def _drop_empty_constraints(table: Columns) -> None:
    for k, key in enumerate(table.keys):
        asked_for = table.problem and key in table.fields
        if key in OF_NOTATION and not (asked_for or k in table.order or table.first(k)):
            table.keys[k] = IGNORED


def _find_lengths(table: Columns) -> None:
    """A length in millimetres is no time, and a column called Hours may be."""
    timed = [k for k, x in table.unknown() if x.name in ("hours", "hrs", "minutes", "mins", "days")]
    for k in table.of("p"):
        found = table.headings[k]
        in_metres = (found.name, found.aside) == ("length", "m") and timed
        if (found.is_measure or in_metres) and not table.is_chosen(k):
            if len(table.of("p")) == 1 and len(timed) != 1:
                raise table.refusal(
                    k,
                    f"is in {found.aside}, which is no unit of time: "
                    "name the processing times with --column HEADING=p",
                )
            table.keys[k] = IGNORED
        elif found.machine is not None:
            table.order[k] = found.machine
    if "p" in table.fields and "p" not in table.given and len(timed) == 1:
        table.take(timed[0], "p", "since no other holds processing times")


def _find_due_dates(table: Columns) -> None:
    if "d" not in table.fields or not table.given.isdisjoint(("d", "d1", "d2")):
        return
    dates = table.of("deadline")
    if dates and table.problem and "deadline" in table.fields:
        return
    dates += [k for k, found in table.unknown() if _LIKE_DUE_DATES.fullmatch(found.name)]
    if len(dates) == 1 and not table.is_chosen(dates[0]):
        table.take(dates[0], "d", "the due date, since it is the only date")


def _find_tails(table: Columns) -> None:
    """Without batches or due dates, a delivery time is the q of 1|q_j|Cmax."""
    batches_or_dates = not table.problem and table.given & {"setup", "delivery_cost", "d"}
    if "q" in table.fields and not batches_or_dates:
        for k in table.of("delivery_time"):
            table.take(k, "q", "a time that follows the job's end")


def _doubt_masses(table: Columns) -> None:
    for k in table.of("w"):
        if table.headings[k].is_measure and not table.is_chosen(k):
            table.take(k, "w", f"a job's importance; if it is none, give {table.flag(k, IGNORED)}")


GUESSES = (
    _yield_to_choices,
    _pick_ids,
    _find_setups,
    _find_setup_matrix,
    _drop_empty_constraints,
    _find_lengths,
    _find_due_dates,
    _find_tails,
    _doubt_masses,
)


def name_the_rest(table: Columns, accepted: Collection[str]) -> None:
    names = [
        shown(text) if text else f"number {k + 1}, which has no heading"
        for k, text in enumerate(table.texts)
        if table.keys[k] not in accepted and (text or table.first(k))
    ]
    advice = [
        f"; to use {shown(table.texts[k])} as the weight, give {table.flag(k, 'w')}"
        for k, found in table.unknown()
        if "w" in accepted and "w" not in table.given and _LIKE_WEIGHTS.search(found.name)
    ]
    if names:
        table.note(f"{table.column_word}s left alone: {', '.join(names)}{''.join(advice[:1])}")

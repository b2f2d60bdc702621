"""Columns with which the table would be solved as another problem than it holds."""

import re

from ...core.document import suggestion
from ...core.errors import InputError, shown
from ...core.structured_fields import RowsField
from .cells import as_text, is_empty, is_time
from .columns import Columns
from .headers import IGNORED
from .inference import NAMED, OF_NOTATION, keys_of

_MACHINE = (
    r".*(machine|resource|workcent(er|re)|workstation|processor)(id|no|number|name|type)?"
    r"|(eligible|allowed)machines"
)
_UNSUPPORTED = {
    _MACHINE: "no problem here ties a job to a machine",
    r".*(quantity|qty|copies|pieces|pcs|(lot|batch)size)(ordered|required)?|units|count": (
        "no problem here multiplies by a quantity, so give each row's whole length"
    ),
    r".*successors?": "only predecessors are read, so list those",
    r"preempt\w*": "no problem here interrupts a job",
}
# In a longer heading, each of these words points to a key.
_TELLING = {
    "after": r"predecessors?|prerequisites?|preced\w+|depend\w+",
    "r": r"released?|ready|arriv\w+|earliest|availab\w+",
    "e": r"reject(ion)?|outsourc\w+",
    "a": r"earliness",
    "w": r"weights?|penalty|penalties",
    "deadline": r"deadline",
    "setup": r"setup|changeover",
}
_OF_GOODS = {"net", "gross", "shipping", "part", "unit", "tare"}  # such a weight is a mass
_NO_UNITS = re.compile(r"est\w*|plan\w*|approx\w*|actual|total|hard|soft|optional|required|.[ij]?")


def check_choices(table: Columns) -> None:
    """Each --column must name a heading and a key. One that ignores may serve other files."""
    allowed = sorted({*table.fields, "id", "family", IGNORED})
    for text, key in table.known.chosen.items():
        if key not in allowed:
            raise InputError(
                f"--column gives {shown(text)} the key {shown(key)}: {suggestion(key, allowed)}"
            )
        if key != IGNORED and key not in map(table.known.choice, table.texts):
            raise InputError(f"--column names {shown(text)}: {suggestion(text, table.texts)}")


def _refuse_unsupported(table: Columns) -> None:
    for k, found in table.unknown():
        for words, why in _UNSUPPORTED.items():
            if re.fullmatch(words, found.name):
                values = {as_text(cell) for cell in table.cells(k) if not is_empty(cell)}
                if words == _MACHINE:  # one machine for all is what a problem of one machine has
                    harmless = len(values) <= ("m" not in {*table.given, *_own_keys(table)})
                else:
                    harmless = (values <= {"1"} and "quantity" in why) or values <= {"no", "-"}
                if not harmless:
                    raise table.refusal(k, f"cannot be honoured: {why}")
                table.keys[k] = IGNORED


def _own_keys(table: Columns) -> set[str]:
    return keys_of(table.problem)[0] if table.problem else set()


def _refuse_lost_constraints(table: Columns) -> None:
    if table.problem is None:
        return
    # One table of families serves all the problems that have a name; a note says what is unused.
    binding = {*OF_NOTATION, "deadline"}
    binding |= set() if table.problem in NAMED else {"setup", "delivery_time", "max_tardy"}
    for key in sorted(binding.intersection(table.keys) - _own_keys(table)):
        if table.first(k := table.of(key)[0]):
            lacking = f"gives the {table.known.fields[key].meaning}, which {table.problem} lacks"
            raise table.refusal(k, f"{lacking}: name a problem that has it, or none")


def _refuse_machine_lengths(table: Columns) -> None:
    numbered = [k for k, found in table.unknown() if found.machine is not None]
    if len(numbered) > 1 and "p" in table.fields and "p" not in table.given:
        raise InputError(
            f"{table.title(numbered[0])} looks like the lengths on one of several machines: if "
            "each job runs on just one, name a problem such as --problem 'R||Cmax'. "
            "Flow shops are not supported"
        )


def _refuse_earliness_alone(table: Columns) -> None:
    """Earliness beside Tardiness are two weights, or two results of an earlier plan."""
    for k, found in table.unknown() if "a" in table.keys and "w" not in table.given else ():
        if found.name in ("tardiness", "b", "beta") and table.first(k):
            why = f"may hold weights, beside {shown(table.texts[k])}: if so, give "
            raise table.refusal(table.of("a")[0], why + table.flag(k, "w"))


def one_slip_apart(one: str, other: str) -> bool:
    """One letter is added, lost, changed or swapped with the next, but not the first letter."""
    same = next((k for k, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), None)
    if same is None:
        return abs(len(one) - len(other)) == 1
    a, b = one[same:], other[same:]
    return same > 0 and (a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:])


def _refuse_slips(table: Columns) -> None:
    """Only for an absent key, and where the cells could be its values."""
    absent = (table.fields.keys() | OF_NOTATION) - table.given
    for k, found in table.unknown():
        words = () if found.is_measure or _OF_GOODS.intersection(found.words) else found.words
        keys = [key for key, x in _TELLING.items() if any(re.fullmatch(x, y) for y in words)][:1]
        names = table.known.names.items()
        keys += [key for name, key in names if len(name) > 5 and one_slip_apart(found.name, name)]
        for key in filter(absent.__contains__, keys):
            first = table.first(k)
            if re.match(r"[-+.]?[0-9]", first) or is_time(first) or (key == "after" and first):
                meaning = table.known.fields[key].meaning
                raise table.refusal(
                    k,
                    f"looks like a slip or another name for the {meaning}: "
                    f"if so, give {table.flag(k, key)}",
                )


def _refuse_repeats(table: Columns) -> None:
    for key in sorted(table.given):
        if len(found := table.of(key)) > 1 and not isinstance(table.fields.get(key), RowsField):
            one, other = (shown(table.texts[k]) for k in found[:2])
            raise InputError(
                f"the {table.column_word}s {one} and {other} both mean {key}: "
                f"ignore one, as with {table.flag(found[1], IGNORED)}"
            )


CHECKS = (
    _refuse_unsupported,
    _refuse_lost_constraints,
    _refuse_machine_lengths,
    _refuse_earliness_alone,
    _refuse_slips,
    _refuse_repeats,
)


def refuse_mixed_units(table: Columns, unit_is_stated: bool) -> None:
    """A word in brackets is taken for a unit, in whatever language, unless --unit names one."""
    units, symbols = {}, {}
    for k, field in table.timed():
        found = table.headings[k]
        if is_time(table.first(k)):
            continue  # dates and clock times bring their own unit
        if found.aside == field.key:  # "Due date (d)" may give a symbol, or days
            symbols[found.unit] = k
        elif found.unit:
            units[found.unit] = k
        elif found.aside.isalpha() and not unit_is_stated:
            plain = found.aside.isascii() and _NO_UNITS.fullmatch(found.aside)
            if not (plain or table.known.key(found.aside) or "yy" in found.aside):
                units[found.aside] = k
    units |= {unit: k for unit, k in symbols.items() if unit and units}
    if len(units) > 1:
        listed = " and ".join(f"{shown(table.texts[k])} is in {x}" for x, k in units.items())
        raise InputError(f"{listed}: convert them to one unit, and head them alike")

"""What a column's heading means. The words come from the fields of a problem."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...core.field import Field
from ...core.structured_fields import RowsField
from .cells import folded

IGNORED = "_"
_UNITS = {
    spelling: spellings[0]
    for spellings in map(
        str.split,
        (
            "milliseconds ms",
            "seconds second secs sec s",
            "minutes minute mins min m",
            "hours hour hrs hr h",
            "days day d",
            "weeks week wks wk",
            "months month",
            "years year",
        ),
    )
    for spelling in spellings
}
_MEASURES = re.compile(
    r"[mck]m[23]?|m[23]|[mk]?g|lbs?|ft|in|inch(es)?|feet|m?l|\w*met(er|re)s?|\w*grams?|tonnes?"
)
_BY_MACHINE = re.compile(r"(?:p|time|duration|processingtime|)(?:on)?(?:machine|m|)([0-9]{1,4})")


class Heading(NamedTuple):
    words: tuple[str, ...]  # without case, punctuation, brackets or a unit
    unit: str | None  # of time
    aside: str  # what stands in brackets, or a last word that is a measure

    @property
    def name(self) -> str:
        return "".join(self.words)

    @property
    def is_measure(self) -> bool:
        """Whether its unit is one of length, volume or mass."""
        return bool(_MEASURES.fullmatch(self.aside))

    @property
    def machine(self) -> int | None:
        """The number in a heading such as p2, M2 or "Time on machine 2"."""
        match = _BY_MACHINE.fullmatch(self.name)
        return int(match[1]) if match and not self.name.isdigit() else None

    @property
    def forms(self) -> list[str]:
        """Its name, and that without a plural, a leading "job" or a subscript."""
        name = self.name
        forms = [name, name.removeprefix("job") if name != "jobs" else "job"]
        if len(name) == 2 and name[1] in "jif":
            forms.append(name[0])
        if self.words and self.words[-1] in ("j", "i", "f", "p", "d", "w", "r"):
            forms.append("".join(self.words[:-1]))
        return forms + [form[:-1] for form in forms if len(form) > 3 and form.endswith("s")]


def time_unit(word: str) -> str | None:
    return _UNITS.get(word.casefold())


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text[:200]))
    text = re.sub("d\u0304|\\\\bar ?{?d", "dbar", text.casefold())
    asides = re.findall(r"[^\W_]+", " ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", text))
    unit = next((_UNITS[word] for word in asides if word in _UNITS), None)
    if len(words) > 1 and words[-1] in _UNITS and words[-1] != "d":
        unit, words = _UNITS[words[-1]], words[: -2 if words[-2] == "in" else -1]
    elif len(words) > 1 and words[-1] in ("mm", "cm", "km", "kg"):
        asides, words = words[-1:], words[:-1]
    elif len(words) == 1 and len(words[0]) > 2:
        unit = unit or _UNITS.get(words[0])
    if unit and {"working", "work", "business"}.intersection(asides):
        unit = f"working {unit}"
    return Heading(tuple(words), unit, " ".join(x for x in asides if x != "in" or asides == [x]))


def id_names(noun: str) -> list[str]:
    """Of several columns that could name the jobs, the earliest here does."""
    own = [f"{noun}id", noun, f"{noun}no", f"{noun}number"]
    return ["id", *own, "taskid", "task", "name", f"{noun}name", "taskname"]


class Vocabulary:
    """The headings of a problem's own fields, and beneath them those of other fields.

    The others are known so that a constraint which the problem lacks is noticed. `chosen` holds
    what the user said that a heading means.
    """

    def __init__(
        self, own: Sequence[Field], others: Sequence[Field], noun: str, chosen: Mapping[str, str]
    ) -> None:
        self.noun, self.chosen = noun, {folded(text): key for text, key in chosen.items()}
        self.fields = {field.key: field for field in reversed((*own, *others))}
        self.own_keys = {field.key for field in own}
        by_priority = [
            *((field.key, field.key) for field in own),
            *((name, "id") for name in id_names(noun)),
            *((text, x.key) for x in (*own, *others) for text in (x.key, x.meaning, *x.headings)),
        ]
        self.names = {heading(text).name: key for text, key in reversed(by_priority)}

    def choice(self, text: str) -> str | None:
        return self.chosen.get(folded(text))

    def key(self, text: str) -> str | None:
        if chosen := self.choice(text):
            return chosen
        if text.strip() in self.own_keys:  # a user's problem may have both q and Q
            return text.strip()
        if found := next((self.names[x] for x in heading(text).forms if x in self.names), None):
            return found
        by_machine = isinstance(self.fields.get("p"), RowsField)
        return "p" if by_machine and heading(text).machine is not None else None

    def keys_in(self, row: Iterable[object]) -> set[str]:
        return {key for cell in row if isinstance(cell, str) and (key := self.key(cell))}

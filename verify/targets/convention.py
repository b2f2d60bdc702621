"""How a target is called, and how its result is read: one value, which travels with the target."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...problems.core.document import suggestion
from ...problems.core.errors import InputError, shown

SKIP = "_"
NUMBERS = ("value", "profit")
FLAGS = ("selection", "late-flags")  # 0 or 1 a job
JOB_SETS = ("on-time", "chosen", "late", *FLAGS)
ORDERS = ("sequence", "machines", "batches", "allocation", "assignment", "position", "lengths")
ANSWERS = (*ORDERS, *JOB_SETS)
TIMES = ("start", "completion")
WORDS = (*ANSWERS, *NUMBERS, *TIMES)


def _words(returns: str | Sequence[str]) -> tuple[str, ...]:
    given = returns.strip("() ").split(",") if isinstance(returns, str) else returns
    words = tuple(str(word).strip().lower().replace("on_time", "on-time") for word in given)
    for word in words:
        if word not in (*WORDS, SKIP):
            raise InputError(f"--returns names {shown(word)}: {suggestion(word, WORDS)}")
    if set(words) == {SKIP}:
        raise InputError("--returns skips every part: name one, as in value,_")
    for group in (NUMBERS, ORDERS, JOB_SETS, TIMES):
        if len(same := [word for word in words if word in group]) > 1:
            raise InputError(
                f"--returns has both {same[0]} and {same[1]}: keep one, and skip the other with _"
            )
    return words


@dataclass(frozen=True)
class Convention:
    """The flags --call, --returns, --one-based and --layout. By default none is given."""

    call: str = ""
    returns: tuple[str, ...] = ()
    one_based: bool = False
    layout: str = ""

    @staticmethod
    def of(
        call: str | None = None,
        returns: str | Sequence[str] | None = None,
        one_based: bool = False,
        layout: str | None = None,
    ) -> "Convention":
        """From what a user wrote, which it checks."""
        for flag, text in (("--call", call), ("--layout", layout)):
            if text is not None and not (isinstance(text, str) and text.strip()):
                raise InputError(f"{flag} is {shown(text)}: give it as text, or leave it out")
        try:
            ast.parse((call or "0").strip(), mode="eval")
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            raise InputError(
                f"--call is {shown(call, 200)}, which is no Python expression "
                f"({getattr(error, 'msg', error)}): write one, such as 'solve(list(zip(p, d)))'"
            ) from None
        words = _words(returns) if returns else ()
        return Convention((call or "").strip(), words, bool(one_based), layout or "")

    @property
    def reads_as_usual(self) -> bool:
        return not (self.returns or self.one_based)

    def keywords(self) -> dict[str, Any]:
        """The arguments of `of`, and of `check`, that give it again."""
        values = vars(self) | {"returns": ",".join(self.returns)}
        return {name: value for name, value in values.items() if value}


USUAL = Convention()

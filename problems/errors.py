"""The ways in which input, an answer or a method can fail."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the remedy."""


class InfeasibleAnswerError(ValueError):
    """An answer that is no feasible schedule or allocation of its instance."""


class UnsupportedError(Exception):
    """The instance is outside a method's precondition, range of numbers or memory budget."""


class NoAnswerError(Exception):
    """A procedure ended with nothing, or was stopped because it provably never ends."""


class OutOfTimeError(Exception):
    """The time limit passed."""


def shown(value: object, limit: int = 60) -> str:
    """A value as an error message quotes it: on one line, and short."""
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except (ValueError, RecursionError):
        return "a value too large to show"
    return text if len(text) <= limit else text[: limit - 1] + "…"

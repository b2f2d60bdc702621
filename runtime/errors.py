"""Input that is refused, and the ways in which a limit stops a method."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the remedy."""


class UnsupportedError(Exception):
    """The input is outside a method's precondition, its range of numbers or its memory budget."""


class OutOfTimeError(Exception):
    """The time limit passed."""

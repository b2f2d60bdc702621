"""Input that is refused, and the ways in which a limit stops a method."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the remedy.

    Examples
    --------
    >>> from schedcheck import generate
    >>> try:
    ...     generate("tardy-jobs", -1)
    ... except InputError as error:
    ...     print(error)
    size is -1: give 0 to 1,000,000 jobs
    """


class UnsupportedError(Exception):
    """The input is outside a method's precondition, its range of numbers or its memory budget."""


class OutOfTimeError(Exception):
    """The time limit passed."""

"""What is too large to model."""

from ..runtime.errors import UnsupportedError

MAX_VARIABLES = 1_000_000


def check_size(variables: int) -> None:
    if variables > MAX_VARIABLES:
        raise UnsupportedError(
            f"the model would have {variables:,} variables or rows, "
            f"past the limit of {MAX_VARIABLES:,}: use exact or auto"
        )

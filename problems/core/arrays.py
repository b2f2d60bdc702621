"""Choosing NumPy integer types that cannot overflow."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def integer_type(largest: int) -> Any:
    """The narrowest type in which two numbers of this magnitude can be added or subtracted.

    Past 64 bits the arrays hold Python integers, which are slower but still exact.
    """
    if largest < 2**30:
        return np.int32
    return np.int64 if largest < 2**62 else object


def bytes_per_number(dtype: Any) -> int:
    return 56 if np.dtype(dtype).hasobject else int(np.dtype(dtype).itemsize)

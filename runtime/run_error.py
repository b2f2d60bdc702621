"""Failures of the machine or the cluster, which say nothing about the input or the target."""

import errno
import sys
from importlib.util import find_spec

from .errors import InputError

_SHORTAGES = ("ENOSPC", "EDQUOT", "EFBIG", "EIO", "EMFILE", "ENFILE", "ENOMEM", "EAGAIN")


class RunError(InputError):
    """The run could not go on. It is an InputError, which is what callers catch for a full disk."""


def is_machine_failure(error: BaseException) -> bool:
    """Whether the system ran out of room, files, memory or processes, or a device failed."""
    return isinstance(error, OSError) and errno.errorcode.get(error.errno or 0) in _SHORTAGES


def require_posix() -> None:
    if sys.platform == "win32" or find_spec("fcntl") is None:
        raise RunError(
            "schedcheck needs Linux or macOS, for its control of processes. "
            "On Windows, run `wsl --install`, and install schedcheck inside WSL"
        )

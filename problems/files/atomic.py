"""Writing a file so that it is either whole or untouched."""

import os
import stat
from pathlib import Path

from ...runtime.run_error import RunError, is_machine_failure
from ..core.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    data = content.encode("utf-8") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".schedcheck-{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise (RunError if is_machine_failure(error) else InputError)(
            f"{path}: cannot be written ({error.strerror}): choose another path, or make room"
        ) from None

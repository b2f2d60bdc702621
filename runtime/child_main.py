"""The other end of `Child`."""

import os
import pickle
import sys
from typing import Any

from .processes import HEADER

_replies = -1


def _reply(tag: str, payload: Any) -> None:
    data = pickle.dumps((tag, payload))
    view = memoryview(HEADER.pack(len(data)) + data)
    while view:
        view = view[os.write(_replies, view) :]


def emit(event: Any) -> None:
    """From a function that a Child runs: tell the parent something before returning."""
    _reply("event", event)


def serve(requests: int, replies: int) -> None:
    global _replies
    _replies = replies
    for descriptor in (requests, replies):
        os.set_inheritable(descriptor, False)
    with os.fdopen(requests, "rb") as stream:
        while header := stream.read(HEADER.size):
            data = stream.read(HEADER.unpack(header)[0])
            try:
                function, arguments = pickle.loads(data)
                _reply("done", function(*arguments))
            except Exception as error:
                try:
                    pickle.loads(pickle.dumps(error))
                except Exception:
                    error = RuntimeError(f"{type(error).__name__}: {error}")
                _reply("raised", error)


if __name__ == "__main__":
    # Through the package's own copy of this module, which is the one that others import.
    from . import child_main

    child_main.serve(int(sys.argv[1]), int(sys.argv[2]))

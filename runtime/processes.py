"""Processes that can be killed, and that never outlive their parent."""

import atexit
import contextlib
import os
import pickle
import select
import signal
import struct
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

from .limits import MEGABYTE
from .lost_time import Deadline, processor_seconds
from .run_error import RunError, is_machine_failure, require_posix

HEADER = struct.Struct("!Q")
_POLL_SECONDS = 0.05
_MAX_LINE = 16 * MEGABYTE
# Solvers and BLAS would otherwise each start a thread for every core.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_alive: set["Process"] = set()


class ProcessError(Exception):
    """The process gave no reply. `kind` is "hang", "memory", "exit" or "killed" (from outside)."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(kind, message)
        self.kind, self.message = kind, message

    def __str__(self) -> str:
        return self.message


def _spawned(arguments: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
    require_posix()
    try:
        return subprocess.Popen(arguments, start_new_session=True, **options)
    except OSError as error:
        if not is_machine_failure(error):
            raise
        raise RunError(
            f"no process can be started ({error.strerror}): try fewer --workers, or raise ulimit"
        ) from None


class Process:
    """A process group. A guard process kills it as soon as ours ends, even by SIGKILL.

    Deadlines are moments of `time.monotonic()`. Time during which we are suspended does not count.
    While `patient`, nor does time that the process loses to others on a busy machine.
    """

    patient = True

    def __init__(self, arguments: Sequence[str], **options: Any) -> None:
        self._popen = _spawned(arguments, env=_ONE_THREAD | dict(os.environ), **options)
        try:
            self._guard = _spawned(
                ["/bin/sh", "-c", f"read _; kill -s KILL -- -{self._popen.pid}"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        except BaseException:
            self._kill_group()
            self._popen.wait()
            raise
        self._buffer, self._owner = bytearray(), os.getpid()
        self._streams: list[Any] = [x for x in (self._popen.stdin, self._popen.stdout) if x]
        self._deadline: Deadline | None = None
        _alive.add(self)

    @property
    def running(self) -> bool:
        return self in _alive and self._popen.poll() is None

    @property
    def exit_code(self) -> int | None:
        return self._popen.returncode

    def _family(self) -> list[Any]:
        import psutil

        with contextlib.suppress(psutil.Error):
            process = psutil.Process(self._popen.pid)
            return [process, *process.children(recursive=True)]
        return []

    def processor_seconds(self) -> float:
        return processor_seconds(self._family())

    def _resident(self) -> int:
        import psutil

        total = 0
        for member in self._family():
            with contextlib.suppress(psutil.Error):
                total += member.memory_info().rss
        return total

    def _ended(self) -> ProcessError:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._popen.wait(1)
        code = self._popen.returncode
        self.close()
        if code is None or code >= 0:
            return ProcessError("exit", f"it ended with exit code {code or 0} and no answer")
        outside = -code in (signal.SIGKILL, signal.SIGTERM)
        name = signal.strsignal(-code)
        return ProcessError("killed" if outside else "exit", f"it died of signal {-code} ({name})")

    def _fill(self, source: int, deadline: float | None, memory_mb: int | None) -> None:
        """Waits for more output. On any failure the whole group is killed."""
        self._watch(deadline)
        poller = select.poll()
        poller.register(source, select.POLLIN)
        while not poller.poll(1000 * _POLL_SECONDS):
            if self._popen.poll() is not None and not poller.poll(0):
                raise self._ended()
            if memory_mb is not None and self._resident() > memory_mb * MEGABYTE:
                self.close()
                raise ProcessError("memory", f"it took more than {memory_mb} MB of memory")
            self._check(deadline)
        data = os.read(source, 1 << 16)
        if not data:
            raise self._ended()
        self._buffer += data

    def _watch(self, deadline: float | None) -> Deadline | None:
        if deadline is None:
            self._deadline = None
        elif self._deadline is None or self._deadline.moment != deadline:
            self._deadline = Deadline(deadline, self._family if self.patient else None)
        return self._deadline

    def _check(self, deadline: float | None) -> None:
        if (watched := self._watch(deadline)) and watched.passed():
            self.close()
            raise ProcessError("hang", "it gave no answer in time")

    def _kill_group(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._popen.pid, signal.SIGKILL)

    def kill(self) -> None:
        """Safe from any thread; whoever waits for the process then closes it."""
        if self in _alive:
            self._kill_group()

    def close(self) -> None:
        if self not in _alive or self._owner != os.getpid():
            return
        _alive.discard(self)
        # Descendants that started a group of their own can only be found through their parents.
        for member in self._family()[1:] if self._popen.poll() is None else ():
            with contextlib.suppress(Exception):
                member.kill()
        self._kill_group()
        self._guard.kill()
        self._guard.communicate()
        self._popen.wait()
        for stream in self._streams:
            with contextlib.suppress(OSError):
                stream.close()


class LineProcess(Process):
    """A user's program, which reads and writes lines."""

    def __init__(self, arguments: Sequence[str], errors: Any, folder: str | None) -> None:
        pipe = subprocess.PIPE
        super().__init__(arguments, stdin=pipe, stdout=pipe, stderr=errors, cwd=folder, bufsize=0)

    def write(self, text: str, last: bool, deadline: float) -> None:
        stream, data = self._streams[0], text.encode()
        os.set_blocking(stream.fileno(), False)
        self._watch(deadline)
        with contextlib.suppress(BrokenPipeError):
            while data := data[stream.write(data) or 0 :]:
                self._check(deadline)
                time.sleep(0.001)
        if last:
            stream.close()

    def read_line(self, deadline: float, memory_mb: int) -> str:
        self._check(deadline)
        while b"\n" not in self._buffer[-(1 << 17) :] and len(self._buffer) < _MAX_LINE:
            try:
                if self not in _alive:
                    raise self._ended()
                self._fill(self._streams[1].fileno(), deadline, memory_mb)
                self._check(deadline)
            except ProcessError as error:
                if error.kind != "exit" or not self._buffer:
                    raise
                break  # the last line need not end
        line, _, self._buffer = self._buffer.partition(b"\n")
        return line.decode(errors="replace")


class Child(Process):
    """A Python process that calls the functions sent to it. Their prints go to `output`."""

    def __init__(self, output: Any = subprocess.DEVNULL) -> None:
        (their_in, our_out), (our_in, their_out) = os.pipe(), os.pipe()
        # -P keeps the working folder off the path, where a user's files could shadow ours.
        module = f"{__package__}.child_main"
        super().__init__(
            [sys.executable, "-P", "-m", module, str(their_in), str(their_out)],
            pass_fds=(their_in, their_out),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        os.close(their_in)
        os.close(their_out)
        self._streams = [os.fdopen(our_out, "wb"), os.fdopen(our_in, "rb", buffering=0)]

    def send(self, function: Callable[..., Any], *arguments: Any) -> None:
        try:
            data = pickle.dumps((function, arguments))
            if b"__main__" in data:
                raise pickle.PicklingError
        except (pickle.PicklingError, AttributeError):
            import cloudpickle

            data = cloudpickle.dumps((function, arguments))
        with contextlib.suppress(BrokenPipeError):  # the next receive says how it died
            self._streams[0].write(HEADER.pack(len(data)) + data)
            self._streams[0].flush()

    def receive(self, deadline: float | None, memory_mb: int | None = None) -> tuple[str, Any]:
        """("event", x) for each emit(x), and then ("done", result) or ("raised", error)."""
        buffer = self._buffer
        while (
            len(buffer) < HEADER.size or len(buffer) < HEADER.size + HEADER.unpack_from(buffer)[0]
        ):
            self._fill(self._streams[1].fileno(), deadline, memory_mb)
        end = HEADER.size + HEADER.unpack_from(buffer)[0]
        message: tuple[str, Any] = pickle.loads(buffer[HEADER.size : end])
        del buffer[:end]
        return message

    def call(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        deadline: float | None = None,
        memory_mb: int | None = None,
        on_event: Callable[[Any], None] = lambda event: None,
    ) -> Any:
        try:
            self.send(function, *arguments)
            while (message := self.receive(deadline, memory_mb))[0] == "event":
                on_event(message[1])
                self._check(deadline)
        except BaseException:
            self.close()  # it may be in the middle of something
            raise
        if message[0] == "raised":
            raise message[1]
        return message[1]


@atexit.register
def close_all() -> None:
    for process in list(_alive):
        process.close()

"""Running any program: a process for each instance, or one kept alive."""

import contextlib
import os
import time
from collections.abc import Iterator, Sequence
from typing import Any

from ...problems.core.errors import InputError, shown
from ...runtime.processes import LineProcess, ProcessError
from . import wire
from .answers import Reply, read_answer
from .kinds import Case, Command
from .runner import Effort, Limits, Runner

_MAX_LINES = 100_000


class CommandRunner(Runner):
    def __init__(self, command: Command, limits: Limits) -> None:
        super().__init__(limits)
        self.command = command
        self._process: LineProcess | None = None
        self._parse = wire.parse_plain if command.plain else wire.parse_json

    def _started(self) -> LineProcess:
        if self._process is None or not self._process.running:
            self.stop()
            self.history.clear()
            folder = self.command.folder if os.path.isdir(self.command.folder) else None
            try:
                self._process = LineProcess(self.command.arguments, self.output, folder)
            except OSError as error:
                raise InputError(
                    f"the command {shown(self.command.label)} cannot "
                    f"be started ({error.strerror}): "
                    "give the path of a program, such as ./solver"
                ) from None
        return self._process

    def _stray(self, lines: Sequence[str]) -> None:
        self.output.write("".join(f"{line}\n" for line in lines[:5]).encode())

    def _from_living(self, process: LineProcess, deadline: float) -> Any:
        stray: list[str] = []
        while True:
            line = process.read_line(deadline, self.limits.memory_mb)
            try:
                value = self._parse(line)
            except ValueError:
                stray = stray or [line[:200]]
            else:
                self._stray(stray)
                return value

    def _from_finished(self, process: LineProcess, deadline: float) -> Any:
        """The whole output if that is an answer, or else its last line that is."""
        lines: list[str] = []
        try:
            while True:
                lines.append(process.read_line(deadline, self.limits.memory_mb))
                del lines[:-_MAX_LINES]
        except ProcessError as error:
            if error.kind != "exit" or process.exit_code or not "".join(lines).strip():
                raise
        with contextlib.suppress(ValueError):
            return self._parse("\n".join(lines))
        for position in reversed(range(len(lines))):
            with contextlib.suppress(ValueError):
                value = self._parse(lines[position])
                self._stray(lines[:position] + lines[position + 1 :])
                return value
        example = "`sequence 2 0 1`, `value 7` or `infeasible`" if self.command.plain else "JSON"
        raise InputError(f"the command printed {shown(lines[-1])}: print the answer as {example}")

    def _reply(self, case: Case, deadline: float | None) -> Reply:
        before, process = self._process, self._started()
        self.history.append(case)
        request = wire.plain_request(case) if self.command.plain else wire.json_request(case)
        read = self._from_living if self.command.keep_alive else self._from_finished
        known = contextlib.nullcontext(self.call_deadline(deadline))
        try:
            with known if process is before else self.first_call(deadline) as limit:
                process.write(request, not self.command.keep_alive, limit)
                value = read(process, limit)
        except ProcessError as error:
            self.stop()
            return self.lost(error)
        return read_answer(value, case.instance.definition.answer, case.instance.size)

    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[Reply]:
        for case in cases:
            fresh = self._process is None
            reply = self._reply(case, deadline)
            if reply.state == "exit" and self.command.keep_alive and not fresh:
                reply = self._reply(case, deadline)  # it may simply have ended after the last one
            if deadline is not None and time.monotonic() >= deadline:
                return
            yield reply
            if reply.state != "finished":
                return

    def measure(self, case: Case, most_lines: int) -> Effort:
        started = time.monotonic()
        (reply,) = self.replies([case], None)
        return Effort(reply.state, time.monotonic() - started, reason=reply.reason)

    @property
    def cold(self) -> bool:
        return self._process is None if self.command.keep_alive else self.start_seconds is None

    def stop(self) -> None:
        if self._process is not None:
            self._process.close()
            self._process = None

"""Running any program: a process for each instance, or one kept alive."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from ...problems.core.errors import InputError, shown
from ...problems.core.instance import Instance
from ...runtime.processes import LineProcess, ProcessError
from . import plain_numbers, wire
from .answers import UNREAD, TargetOutput
from .convention import JOB_SETS, Convention
from .kinds import Case, Command
from .printing import is_output
from .returns import read_as
from .runner import Effort, Limits, Runner

_MAX_LINES = 100_000


class CommandRunner(Runner):
    def __init__(self, command: Command, limits: Limits) -> None:
        super().__init__(limits, command.convention)
        self.command = command
        self._process: LineProcess | None = None
        self._parse: Callable[[str], Any] = wire.parse_plain if command.plain else wire.parse_json
        self._lines_an_answer = 0  # of plain numbers, from a program that is kept alive
        if self.convention.layout:
            self._parse = str  # what its numbers mean depends on the instance

    @property
    def _may_be_silent(self) -> bool:
        words = set(self.convention.returns)
        return bool(self.convention.layout) and words <= {*JOB_SETS, "sequence", "machines"}

    def _request(self, case: Case) -> str:
        if layout := self.convention.layout:
            return plain_numbers.request(case, layout, self.convention.one_based)
        return wire.plain_request(case) if self.command.plain else wire.json_request(case)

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

    def _count_lines(self, case: Case) -> int:
        """Plain numbers have no end mark, so one run to its end shows how long an answer is."""
        if not set(self.convention.returns).isdisjoint(("machines", "batches", "lengths")):
            raise InputError(
                "with a line for each machine or batch, an answer has no fixed length: "
                "leave out --keep-alive, or print an assignment"
            )
        process, count, deadline = self._started(), 0, self.call_deadline(None)
        with contextlib.suppress(ProcessError):
            process.write(self._request(case), True, deadline)
            while True:
                count += is_output(process.read_line(deadline, self.limits.memory_mb))
        self.stop()
        self.printed()  # it may well have complained of the end of its input
        return count

    def _numbers_from_living(self, process: LineProcess, deadline: float) -> str:
        lines = iter(lambda: process.read_line(deadline, self.limits.memory_mb), None)
        wanted = max(1, self._lines_an_answer)
        return "\n".join(islice(filter(is_output, lines), wanted))

    def _from_finished(self, process: LineProcess, deadline: float) -> Any:
        """The whole output if that is an answer, or else its last line that is."""
        lines: list[str] = []
        try:
            while True:
                lines.append(process.read_line(deadline, self.limits.memory_mb))
                del lines[:-_MAX_LINES]
        except ProcessError as error:
            # Among plain numbers, nothing at all is the empty set.
            silent = not "".join(lines).strip() and not self._may_be_silent
            if error.kind != "exit" or process.exit_code or silent:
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

    def _reply(self, case: Case, deadline: float | None) -> TargetOutput:
        read: Callable[[LineProcess, float], Any] = self._from_finished
        if self.command.keep_alive:
            read = self._numbers_from_living if self.convention.layout else self._from_living
            if self.convention.layout and not self._lines_an_answer:
                self._lines_an_answer = self._count_lines(case)
        before, process = self._process, self._started()
        self.history.append(case)
        request = self._request(case)
        known = contextlib.nullcontext(self.call_deadline(deadline))
        try:
            with known if process is before else self.first_call(deadline) as limit:
                process.write(request, not self.command.keep_alive, limit)
                value = read(process, limit)
        except ProcessError as error:
            self.stop()
            return self.lost(error)
        if not self.reading:
            return TargetOutput(UNREAD, returned=value)
        return self.read(value, self.convention, case.instance)

    def read(self, returned: Any, convention: Convention, instance: Instance) -> TargetOutput:
        if convention.layout:
            returned = plain_numbers.result_of(returned, convention.returns, instance)
        return read_as(returned, convention, instance)

    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[TargetOutput]:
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

"""Running a Python function or a built-in method in a process of its own."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...problems.core.errors import InputError
from ...problems.core.instance import Instance
from ...runtime.processes import Child, ProcessError
from . import host, importing, loading
from .answers import UNREAD, TargetOutput
from .calling import Parameter, arguments_for
from .convention import Convention
from .kinds import BuiltIn, Case, Function
from .returns import read_as
from .runner import Effort, Limits, Runner

LOADING_SECONDS = 60


def _size_or_fault(case: Case, error: str) -> str:
    """A refused table or a deep recursion is a fault only where the numbers cannot explain it."""
    if "MemoryError" in error:
        return "memory"
    return "too-large" if case.instance.magnitude > 30 else "crash"


class PythonRunner(Runner):
    def __init__(self, target: Function | BuiltIn, limits: Limits) -> None:
        super().__init__(limits, target.convention)
        self.target = target
        self._child: Child | None = None
        self._parameters: list[Parameter] = []
        self._warm = False

    def _started(self) -> Child:
        for last_try in (False, True):
            if self._child is not None and self._child.running:
                break
            self.stop()
            self._child, self._warm = Child(self.output), False
            self.history.clear()
            try:
                self._parameters = self._child.call(
                    host.load,
                    self.target,
                    deadline=time.monotonic() + LOADING_SECONDS,
                    memory_mb=self.limits.memory_mb,
                )
            except ProcessError as error:
                if last_try or error.kind != "killed":
                    raise InputError(
                        f"{self.target.label} cannot be loaded: {error}: "
                        'put what runs at import under `if __name__ == "__main__":`'
                    ) from None
        assert self._child is not None
        return self._child

    @property
    def parameters(self) -> list[Parameter]:
        self._started()
        return self._parameters

    def loading_notes(self) -> list[str]:
        notes: list[str] = self._started().call(importing.notes)
        return notes

    def with_sources(self) -> Function | BuiltIn:
        """The target with its files inside it, so that it can be loaded on another machine."""
        if isinstance(self.target, Function):
            found = self._started().call(loading.with_sources, self.target)
            solver = self.solver
            self.target = replace(found, gives_models=solver.used, model_folder=solver.folder)
        return self.target

    def _call(self, case: Case) -> host.Call:
        instance, convention = case.instance, self.convention
        arguments = arguments_for(self._parameters, instance, case.eps, convention.one_based)
        at_once = convention.reads_as_usual and self.reading
        return instance.definition.answer if at_once else None, instance.size, arguments

    def read(self, returned: Any, convention: Convention, instance: Instance) -> TargetOutput:
        return read_as(returned, convention, instance)

    def replies(self, cases: Sequence[Case], deadline: float | None) -> Iterator[TargetOutput]:
        child = self._started()
        child.send(host.call_each, [self._call(case) for case in cases])
        return self._received(child, cases, deadline)

    def start_on(
        self, function: Callable[..., Any], *arguments: Any
    ) -> Callable[[float | None], Any]:
        """Starts a function of ours in the target's process. The result waits for its value."""
        child = self._started()
        child.send(function, *arguments)
        return partial(self._next, child)

    def _next(self, child: Child, deadline: float | None) -> Any:
        if self._warm:
            tag, payload = child.receive(self.call_deadline(deadline), self.limits.memory_mb)
        else:
            with self.first_call(deadline) as limit:
                tag, payload = child.receive(limit, self.limits.memory_mb)
            self._warm = True
        if tag == "raised":
            raise payload
        return payload

    def _received(
        self, child: Child, cases: Sequence[Case], deadline: float | None
    ) -> Iterator[TargetOutput]:
        count = len(cases)
        try:
            for case in cases:
                self.history.append(case)
                reply = TargetOutput(*self._next(child, deadline))
                if reply.state == UNREAD and self.reading:
                    read = self.read(reply.returned, self.convention, case.instance)
                    reply = read._replace(changed=reply.changed)
                if reply.state == "too-large":
                    reply = reply._replace(state=_size_or_fault(case, reply.reason))
                    if reply.state != "crash":
                        child.close()  # the call was cut short, and may have left anything behind
                        yield reply
                        return
                if count == 1:
                    self._next(child, None)  # the end of the batch
                count -= 1
                yield reply
        except ProcessError as error:
            if deadline is None or time.monotonic() < deadline:
                yield self.lost(error)
        finally:
            if count:
                child.close()

    def measure(self, case: Case, most_lines: int) -> Effort:
        child, started = self._started(), time.monotonic()
        self.history.append(case)
        child.send(host.measure, self._call(case), most_lines, self.measuring_memory)
        try:
            effort: Effort = self._next(child, None)
        except ProcessError as error:
            lost = self.lost(error)
            effort = Effort(lost.state, time.monotonic() - started, reason=lost.reason)
        if effort.state in ("hang", "too-large"):
            self.stop()  # the call was cut short, and may have left anything behind
        if effort.state == "too-large":
            return effort._replace(state=_size_or_fault(case, effort.reason))
        self.solver.notice(effort.model)
        return effort

    @property
    def cold(self) -> bool:
        return not (self._warm and self._child is not None and self._child.running)

    def stop(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

"""Running a method under its limits, in this process or in one that can be killed."""

import threading
import time
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..problems.core.answers import Answer
from ..problems.core.errors import InputError, NoAnswerError
from ..problems.core.instance import Instance
from ..problems.core.method import Method
from ..problems.core.solution import Solution
from ..problems.core.units import Value
from ..runtime.errors import OutOfTimeError, UnsupportedError
from ..runtime.limits import Settings, running
from ..runtime.run_error import is_machine_failure
from .attempt import TIME_IS_UP, Attempt
from .findings import SLOW_TO_COST

if TYPE_CHECKING:
    from ..runtime.processes import Child

GRACE_SECONDS = 0.7  # for a method to stop by itself, before its process is killed
_worker = threading.local()


class _Offers:
    """What a method handed over on its way."""

    def __init__(self, instance: Instance, relay: Callable[[Solution], None] | None) -> None:
        self.instance, self.relay = instance, relay
        self._uncosted: deque[Answer] = deque(maxlen=6)
        self._answer: Answer | None = None
        self._value: Value | None = None
        self.bound: Value | None = None
        self.costing_seconds = 0.0  # what the last answer took

    def take(self, solution: Solution) -> None:
        if solution.answer is not None:
            self._uncosted.append(solution.answer)
        if solution.bound is not None and (
            self.bound is None or self.instance.better(self.bound, solution.bound)
        ):
            self.bound = solution.bound
        if self.relay:
            self.relay(solution)

    def take_and_cost(self, solution: Solution) -> None:
        """Offers improve, so where costing is slow only the last feasible one is costed."""
        self.take(solution)
        while self._uncosted:
            answer = self._uncosted.pop()
            started = time.monotonic()
            value = self.instance.value_or_none(answer)
            self.costing_seconds = time.monotonic() - started
            if value is not None and (
                self._value is None or not self.instance.better(self._value, value)
            ):
                self._answer, self._value = answer, value
            if value is not None and self.instance.size > SLOW_TO_COST:
                self._uncosted.clear()

    def salvage(self, attempt: Attempt) -> Attempt:
        """An unfinished attempt, with the best that was offered."""
        self.take_and_cost(Solution(attempt.answer, bound=attempt.bound))
        attempt.answer, attempt.value, attempt.reported = self._answer, self._value, None
        attempt.bound = self.bound
        return attempt


def _run_here(
    method: Method,
    instance: Instance,
    eps: Fraction | None,
    settings: Settings,
    deadline: float | None,
    on_offer: Callable[[Solution], None] | None = None,
) -> Solution:
    if on_offer is None:
        from ..runtime.child_main import emit

        on_offer = emit
    left = None if deadline is None else max(0, deadline - time.monotonic())
    with running(replace(settings, time_limit=left), on_offer):
        return method.run(instance, eps)


class _Lease:
    """A thread's process. Only that thread holds the lease, so the process ends when it does."""

    def __init__(self) -> None:
        from ..runtime.processes import Child

        self.child = Child()
        self.child.patient = False  # a time limit is the user's time, however busy the machine
        weakref.finalize(self, self.child.close)


def _own_child() -> "Child":
    lease: _Lease | None = getattr(_worker, "lease", None)
    if lease is None or not lease.child.running:
        lease = _worker.lease = _Lease()
    return lease.child


def _run_apart(deadline: float | None, offers: _Offers, *arguments: Any) -> Solution:
    from ..runtime.processes import ProcessError

    # An answer that comes at the last moment has still to be costed.
    cutoff = None if deadline is None else deadline + max(0, GRACE_SECONDS - offers.costing_seconds)
    for last_try in (False, False, True):
        try:
            solution: Solution = _own_child().call(
                _run_here, *arguments, deadline, deadline=cutoff, on_event=offers.take
            )
            return solution
        except ProcessError as error:
            if error.kind == "hang":
                break
            if last_try:
                raise ChildProcessError(f"its process failed three times: {error}") from None
    raise OutOfTimeError


def run(
    method: Method,
    instance: Instance,
    eps: Fraction | None,
    settings: Settings,
    apart: bool = False,
    on_offer: Callable[[Solution], None] | None = None,
) -> Attempt:
    """Solvers always run apart, since they neither keep their limits nor heed Ctrl-C."""
    started = time.monotonic()
    deadline = None if settings.time_limit is None else started + settings.time_limit
    offers = _Offers(instance, on_offer)
    try:
        if apart and deadline is not None and instance.size > SLOW_TO_COST:
            offers.take_and_cost(Solution(instance.with_times(instance.plain_answer())))
            if time.monotonic() > deadline:
                raise OutOfTimeError
        if apart or method.engine:
            solution = _run_apart(deadline, offers, method, instance, eps, settings)
        else:
            solution = _run_here(method, instance, eps, settings, deadline, offers.take)
        if not solution.finished and solution.answer is not None:
            offers.take(Solution(solution.answer))  # it is costed with the offers
            solution = replace(solution, answer=None)
        attempt = Attempt.of(instance, solution)
    except OutOfTimeError:
        attempt = Attempt("stopped", reason=TIME_IS_UP)
    except UnsupportedError as error:
        attempt = Attempt("unsupported", reason=str(error))
    except NoAnswerError as error:
        attempt = Attempt("no-answer", reason=str(error))
    except (MemoryError, ChildProcessError) as error:
        attempt = Attempt("stopped", reason=str(error) or "the machine ran out of memory")
    except InputError:
        raise
    except Exception as error:
        # A full disk, or a solver that will not load, is no fault of the method.
        blameless = is_machine_failure(error) or isinstance(error, ImportError)
        reason = f"{type(error).__name__}: {error}"
        attempt = Attempt("stopped" if blameless else "crash", reason=reason)
    if attempt.state in ("stopped", "unsupported"):
        attempt = offers.salvage(attempt)
    attempt.seconds = time.monotonic() - started
    return attempt

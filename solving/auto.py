"""`auto`, the quickest route to a proven optimum, and the search for a solver's second source."""

import math
import time
from dataclasses import replace
from fractions import Fraction

from ..algorithms.catalogue import Core
from ..algorithms.local_search import NAME as LOCAL_SEARCH
from ..algorithms.registry import catalogue_of
from ..oracle.batches import within
from ..problems.core.instance import Instance
from ..problems.core.solution import Solution
from ..runtime.errors import OutOfTimeError, UnsupportedError
from ..runtime.limits import current_settings, listener, seconds_left
from .attempt import TIME_IS_UP, Attempt
from .findings import Findings
from .reference import ORACLE, Bound, asserted_bound
from .registry import best_models, methods_of
from .running import run

_FIRST_TURN_SECONDS = 8.0
_QUICK_SECONDS = 3.0  # the least that a second source gets after a solver that the user named
_INSTANT_WORK, _QUICK_WORK, _LONG_WORK = 2**22, 2**28, 2**31  # steps of the oracle
# Presolve would remove the variable that counts the early jobs, and saves little on so few.
_SMALL_CORE = 1100


class Route:
    """Gives turns to whichever methods the problem has, under the current limits.

    With `apart`, every method runs in a process that can be killed, and not only the solvers.
    """

    def __init__(self, instance: Instance, apart: bool = False) -> None:
        self.instance, self.methods, self._apart = instance, methods_of(instance.definition), apart
        self.findings = Findings(instance, current_settings().solver)
        # The method that settled the instance, or else the one that gave the best answer.
        self.details: dict[str, str | int | bool] = {"method": "auto"}
        self._catalogue = catalogue_of(instance.definition)
        self._models = best_models(self.methods)
        self._refusals: dict[str, str] = {}
        self._turns: dict[str, float] = {}  # the longest that each method has had on the whole
        self._constraints: set[int] = set()  # those that the answer of some core has broken
        self._offer, self._started = listener(), time.monotonic()

    def _usable(self, name: str) -> bool:
        """Whether a turn for this method could add anything."""
        findings, method = self.findings, self.methods.get(name)
        if method is None or name in self._refusals or findings.proven or seconds_left() == 0:
            return False
        return not findings.is_refuted(method) and not findings.vouches(method)

    def _attempt(
        self, name: str, seconds: float | None, core: Core | None = None
    ) -> tuple[Attempt, Bound | None]:
        """What came of the method, on the core or else on the whole, and the bound it asserts."""
        method, instance = self.methods[name], core.instance if core else self.instance
        limits = [limit for limit in (seconds, seconds_left()) if limit is not None]
        settings = replace(current_settings(), time_limit=min(limits, default=None))
        if core and instance.size <= _SMALL_CORE:
            settings = replace(settings, presolve=False)

        def relay(part: Solution) -> None:
            if core is None:
                self._offer(part)
            elif part.answer is not None:
                self._offer(Solution(core.lift(part.answer)))

        attempt = run(method, instance, Fraction(1, 100), settings, self._apart, relay)
        reason = str(attempt.details.get("reason", attempt.reason))
        if not (attempt.consistent or attempt.infeasible or reason == TIME_IS_UP):
            self._refusals[name] = reason or "its answer is not worth what it reported"
            return attempt, attempt.bound if attempt.state == "unsupported" else None
        exact = method.claim.kind == "exact"
        return attempt, asserted_bound(instance, attempt) if exact else attempt.bound

    def _absorb(self, name: str, attempt: Attempt, bound: Bound | None) -> None:
        findings, was_settled = self.findings, self.findings.settled
        improved = findings.add_answer(attempt)
        findings.add_bound(self.methods[name], bound)
        if improved or (findings.settled and not was_settled):
            self.details = {**attempt.details, "method": name}
        self._offer(Solution(findings.best.answer, bound=findings.bound))

    def _take_turn(self, name: str, seconds: float | None) -> None:
        """A method starts afresh each time, so only a longer turn can get further."""
        length = math.inf if seconds is None else seconds
        if self._usable(name) and length > self._turns.get(name, 0):
            self._turns[name] = length
            self._absorb(name, *self._attempt(name, seconds))

    def _core(self, guess: bool) -> Core | None:
        if (narrow := self._catalogue.core) is None:
            return None
        if self.findings.best.value is None:
            self.findings.add_plain_answer()
        if (value := self.findings.best.value) is None:
            return None
        try:
            return narrow(self.instance, None if guess else int(value), self._constraints)
        except (OutOfTimeError, UnsupportedError):
            return None

    def _solve_core(self, name: str, seconds: float, guess: bool = False) -> None:
        """What the solver proves of the core holds for the whole, up to the core's own bound."""
        while self._usable(name):
            core = self._core(guess)
            if core is None:
                if not guess:
                    self._take_turn(name, seconds)
                return
            if guess:
                # On a large instance, `exact` may have been stopped before it got this far.
                start = Attempt.costed(self.instance, core.start.answer, None)
                self._absorb("exact", start, core.start.bound)
                if self.findings.proven:
                    return
            inside, bound = self._attempt(name, seconds, core)
            if bound is not None and self.instance.better(core.outside, bound):
                bound = core.outside
            answer = None if inside.value is None else inside.answer
            whole = Attempt.costed(self.instance, answer and core.lift(answer), None)
            self._absorb(name, replace(whole, details=inside.details), bound)
            broken = core.broken(answer) - self._constraints if answer else set()
            self._constraints |= broken
            if not (broken and inside.consistent):
                return

    def _oracle_turn(self, work: int) -> None:
        if self._usable(ORACLE) and within(self.instance, work):
            self._take_turn(ORACLE, None)

    def confirm(self, least_seconds: float = _QUICK_SECONDS) -> None:
        """Asks the other sources, the cheapest first, until no solver stands alone.

        Each gets `least_seconds`, or twice the time spent so far if that is more.
        """
        seconds = max(least_seconds, 2 * (time.monotonic() - self._started))
        patience = self._catalogue.patience
        self.findings.add_plain_answer()
        self._oracle_turn(_INSTANT_WORK)
        self._take_turn("exact", patience or seconds)
        self._oracle_turn(_QUICK_WORK)
        for name in self._models:
            self._solve_core(name, seconds)

    def _search(self) -> None:
        """Ever longer turns for the solvers, then no limit for the rest, until it is settled."""
        seconds = _FIRST_TURN_SECONDS
        while not self.findings.settled and any(map(self._usable, self._models)):
            for name in self._models:
                if not self.findings.settled:
                    self._solve_core(name, seconds)
            seconds *= 4
        for name in (ORACLE, "exact", "fptas"):
            if not self.findings.settled:
                self._take_turn(name, None)

    def follow(self) -> None:
        """Our exact method; a local search; a quick oracle; the solvers; a second source."""
        self._take_turn("exact", self._catalogue.patience)
        self._oracle_turn(_INSTANT_WORK)
        if LOCAL_SEARCH in self.methods:
            # The oracle gives nothing until it ends, so a schedule comes first.
            share = 0.5 if within(self.instance, _QUICK_WORK) else (seconds_left() or 60) * 0.7
            self._take_turn(LOCAL_SEARCH, share)
        self._oracle_turn(_QUICK_WORK)
        self._oracle_turn(_LONG_WORK if LOCAL_SEARCH in self.methods else 0)
        for name in self._models[:1]:
            self._solve_core(name, _FIRST_TURN_SECONDS / 2, guess=True)
        refuted = -1
        # A second source may refute the first without settling the instance itself.
        while not self.findings.proven and refuted < len(self.findings.refutations):
            self._search()
            refuted = len(self.findings.refutations)
            if self.findings.settled and not self.findings.proven:
                self.confirm(_FIRST_TURN_SECONDS)
        if self.findings.settled:
            self._oracle_turn(_LONG_WORK)

    @property
    def reason(self) -> str:
        """Why the instance is not settled, if it is not."""
        if self.findings.settled:
            return ""
        if seconds_left() == 0:
            return TIME_IS_UP
        refusals = [f"{name}: {why}" for name, why in self._refusals.items()]
        return "; ".join(refusals) or "no other method settled the instance"


def auto(instance: Instance) -> Solution:
    route = Route(instance)
    route.follow()
    found = route.findings
    details = route.details | ({"reason": route.reason} if route.reason else {})
    if found.settled and found.lone_solver:
        details["lone_solver"] = found.lone_solver
    answer, value = found.best.answer, found.best.value
    return Solution(answer, value, found.bound, found.infeasible, found.settled, details)

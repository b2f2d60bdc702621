"""`auto`: the quickest route to a proven optimum."""

from dataclasses import replace
from fractions import Fraction

from ..algorithms.table import CATALOGUES
from ..problems.budget import current_settings, listener, seconds_left
from ..problems.instance import Instance
from ..problems.solution import Solution
from .attempt import TIME_IS_UP, Attempt
from .exhaustive.oracle import within
from .registry import methods_of
from .running import run

_SOLVERS = ("cpsat-compact", "milp-compact")
_FIRST_TURN_SECONDS = 8.0


class _Route:
    """The best answer and bound so far, whichever method gave them."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.methods = instance, methods_of(instance.problem)
        self.best, self.bound = Attempt("stopped"), instance.trivial_bound
        self.details: dict[str, str | int | bool] = {"method": "auto"}
        self.offer = listener()
        self.infeasible, self.refusals = False, dict[str, str]()

    @property
    def settled(self) -> bool:
        return self.infeasible or self.best.value == self.bound

    @property
    def open(self) -> bool:
        return not self.settled and seconds_left() != 0

    def attempt(self, name: str, instance: Instance, seconds: float | None) -> Attempt:
        limits = [limit for limit in (seconds, seconds_left()) if limit is not None]
        settings = replace(current_settings(), time_limit=min(limits, default=None))

        def relay(part: Solution) -> None:
            self.offer(part if instance is self.instance else Solution(part.answer))

        attempt = run(self.methods[name], instance, Fraction(1, 100), settings, on_offer=relay)
        if not (attempt.consistent or attempt.infeasible or attempt.reason == TIME_IS_UP):
            self.refusals[name] = attempt.reason or "its answer is not worth what it reported"
            attempt.bound = attempt.bound if attempt.state == "unsupported" else None
        return attempt

    def absorb(self, name: str, attempt: Attempt, bound: int | None) -> None:
        better, was_settled = self.instance.better, self.settled
        if attempt.value is not None and (
            self.best.value is None or better(attempt.value, self.best.value)
        ):
            self.best, self.details = attempt, {**attempt.details, "method": name}
        refuted = (
            bound is not None and self.best.value is not None and better(self.best.value, bound)
        )
        if self.best.value is not None and better(self.best.value, self.bound):
            self.bound = self.instance.trivial_bound  # an earlier bound is refuted
        if refuted:
            self.refusals[name] = "a schedule beats the bound that it reported"
        if bound is not None and not refuted and better(self.bound, bound):
            self.bound = bound
        if self.settled and not was_settled:
            self.details = {**attempt.details, "method": name}
        self.offer(Solution(self.best.answer, bound=self.bound))

    def take_turn(self, name: str, seconds: float | None) -> None:
        if not self.open or name in self.refusals or name not in self.methods:
            return
        attempt = self.attempt(name, self.instance, seconds)
        self.infeasible = attempt.infeasible and self.best.value is None
        proved = attempt.consistent and self.methods[name].claim.kind == "exact"
        self.absorb(name, attempt, attempt.value if proved else attempt.bound)
        if attempt.infeasible and not self.infeasible:
            self.refusals[name] = "it reported infeasibility, but a schedule is in hand"
        if self.infeasible:
            self.details = {**attempt.details, "method": name}

    def solve_core(self, name: str, seconds: float, guess: bool) -> None:
        """What the solver proves of the core holds for the whole, up to the core's own bound."""
        narrow = CATALOGUES[self.instance.problem].core
        if not self.open or name in self.refusals:
            return
        core = None
        if narrow is not None and self.best.value is not None:
            core = narrow(self.instance, None if guess else self.best.value)
        if core is None or core.outside is None:
            if not guess:
                self.take_turn(name, seconds)
            return
        inside = self.attempt(name, core.instance, seconds)
        bound = core.outside if inside.infeasible else inside.bound
        if bound is not None and self.instance.better(core.outside, bound):
            bound = core.outside
        whole = Attempt.costed(self.instance, inside.answer, None)
        self.absorb(name, replace(whole, details=inside.details), bound)

    def solution(self) -> Solution:
        if not self.settled and seconds_left() != 0:
            self.details["reason"] = "; ".join(f"{k}: {why}" for k, why in self.refusals.items())
        answer, value, bound = self.best.answer, self.best.value, self.bound
        return Solution(answer, value, bound, self.infeasible, self.settled, self.details)


def auto(instance: Instance) -> Solution:
    """Our exact method first; then the oracle if it is quick; then ever longer turns for all."""
    route, patience = _Route(instance), CATALOGUES[instance.problem].patience
    route.take_turn("exact", patience)
    if route.open and within(instance, 2**28):
        route.take_turn("exhaustive", None)
    route.solve_core(_SOLVERS[0], _FIRST_TURN_SECONDS / 2, guess=True)
    seconds = _FIRST_TURN_SECONDS
    while route.open and not route.refusals.keys() >= set(_SOLVERS):
        for name in _SOLVERS:
            route.solve_core(name, seconds, guess=False)
        seconds *= 4
    route.take_turn("exhaustive", None)
    route.take_turn("exact", None)
    route.take_turn("fptas", None)
    return route.solution()

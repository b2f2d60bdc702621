"""When a search is followed by measuring growth, and what `--time` claims."""

from contextlib import closing
from dataclasses import dataclass, replace
from random import Random
from typing import TYPE_CHECKING, Any

from ...problems.core.claim import Claim
from ...problems.core.errors import InputError
from ...problems.core.formula import Formula
from ...problems.generators.shapes import SHAPES
from ..search.phases import Search
from ..search.space import MAX_NUMBER, Space
from ..targets.idle_runners import new_runner
from ..targets.kinds import Case
from .families import families
from .ladder import allowed_by

if TYPE_CHECKING:
    from ..campaigns.store import Store

_LARGE = 10**6


@dataclass(frozen=True)
class TimeClaim:
    formula: Formula | None
    space: Space  # as the user asked for it, since a slow target lowers the search's own

    @staticmethod
    def of(text: str | None, claim: Claim, space: Space, max_number: int) -> "TimeClaim":
        """Reads --time. A name that the problem lacks is refused here, before any search."""
        if max_number == MAX_NUMBER and space.problem.largest_number is None:
            # A search may keep lower, for the sake of floats. Lists of states would soon fill up.
            top = max(space.max_time, _LARGE)
            weight = 1 if "w" in space.fixed else max(space.max_weight, _LARGE)
            space = replace(space, max_time=top, max_weight=weight)
        if text is None:
            return TimeClaim(None, space)
        if claim.kind == "lemma":
            raise InputError("a lemma has no running time: leave out --time")
        formula = Formula.parse(text, "the claimed time")
        if "eps" in formula.names and not space.epsilons:
            raise InputError(
                f"the claimed time {formula} names eps, but the target is given no ε: "
                "claim fptas, give --eps, or leave eps out of --time"
            )
        sample = space.problem.draw(Random(0), 3, SHAPES["small"])
        allowed_by(formula, Case(sample, next(iter(space.epsilons), None)))
        return TimeClaim(formula, space)

    @property
    def identity(self) -> dict[str, str]:
        """What it adds to the identity of a campaign."""
        return {"time": self.formula.text} if self.formula else {}

    def measured(self, search: Search, conclusion: Any, store: "Store | None") -> Any:
        """The growth as JSON: for every check of a scheme, and wherever a time is claimed.

        It is None if there was no call to measure it, and empty if it could not be measured.
        """

        def measure() -> dict[str, Any]:
            from .measuring import measure_growth

            # A fresh process, so that nothing that the search left in a cache saves it steps.
            with closing(new_runner(search.target, search.limits)) as runner:
                growth = measure_growth(runner, self.space, self.formula, families(search.seed))
            return growth.to_json() if growth else {}

        scheme = search.claim.kind == "fptas" and not search.hunting
        stuck = conclusion and conclusion["kind"] in ("hang", "memory")
        if stuck or not (scheme or self.formula):
            return None
        return store.settle("growth", measure) if store else measure()

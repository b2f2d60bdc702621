"""What a method promises, decided in exact fractions."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .errors import InputError, shown
from .formula import Formula, UndefinedError, numbers_of
from .units import Value

_NUMBER = re.compile(
    r"[+-]?(\d{1,40}/\d{1,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][+-]?\d{1,2})?)"
)


def positive_fraction(value: object, name: str = "eps") -> Fraction:
    """`0.1`, `"0.1"` and `"1/10"` are all exactly a tenth."""
    text = str(value).strip()
    if _NUMBER.fullmatch(text) and not re.search(r"/0+$", text) and Fraction(text) > 0:
        return Fraction(text)
    raise InputError(f"{name} is {shown(value)}: give a number above 0, such as 0.1 or 1/10")


@dataclass(frozen=True)
class Claim:
    """A ratio may be a `formula`. Then `on(instance)` gives the claim with its number."""

    kind: Literal["exact", "fptas", "ratio", "feasible", "lower-bound", "upper-bound", "lemma"]
    ratio: Fraction = Fraction(1)
    formula: Formula | None = None

    @staticmethod
    def parse(text: str) -> "Claim":
        for claim in (EXACT, FPTAS, FEASIBLE, LOWER_BOUND, UPPER_BOUND, LEMMA):
            if text == claim.kind:
                return claim
        kind, _, written = str(text).partition("=")
        if kind.strip() == "ratio":
            formula = Formula.parse(written, "the claimed ratio")
            if formula.names:
                return Claim("ratio", formula=formula)
            with suppress(UndefinedError):
                if (ratio := formula.value({})) >= 1:
                    rational = ratio.denominator <= 10**40
                    return Claim("ratio", ratio, None if rational else formula)
        raise InputError(
            f"claim is {shown(text)}: use exact, fptas, feasible, lower-bound, upper-bound, lemma, "
            "or ratio=R with R at least 1 (when maximising, ratio=2 promises half the optimum)"
        )

    def __str__(self) -> str:
        return f"ratio={self.formula or self.ratio}" if self.kind == "ratio" else self.kind

    def on(self, instance: Any) -> "Claim":
        """The claim for one instance. Where its formula has no value, it promises no ratio.

        No answer beats the optimum, so a formula that falls below 1 promises just the optimum.
        """
        if self.formula is None:
            return self
        try:
            return Claim("ratio", max(Fraction(1), self.formula.value(numbers_of(instance))))
        except UndefinedError:
            return FEASIBLE

    @property
    def is_bound(self) -> bool:
        return self.kind in ("lower-bound", "upper-bound")

    def is_optimistic(self, maximise: bool) -> bool:
        """Whether it is a bound that no answer may beat, as a relaxation gives."""
        return self.kind == ("upper-bound" if maximise else "lower-bound")

    @property
    def is_relative(self) -> bool:
        """Whether it promises a multiple of the optimum, which only a value of 0 or more has."""
        return self.kind in ("ratio", "fptas")

    def factor(self, maximise: bool, eps: Fraction | None) -> Fraction | None:
        """The multiple of the optimum that a value may reach; None if nothing is promised."""
        assert self.formula is None, "a formula has a value only on an instance"
        if self.kind not in ("exact", "fptas", "ratio"):
            return None
        if self.kind == "fptas":
            assert eps is not None
            return (1 - eps if eps < 1 else None) if maximise else 1 + eps
        return 1 / self.ratio if maximise else self.ratio

    def allows(
        self, value: Value, optimum: Value | float, maximise: bool, eps: Fraction | None
    ) -> bool:
        factor = self.factor(maximise, eps)
        if factor is None:
            return True
        reached, allowed = value * factor.denominator, optimum * factor.numerator
        return reached >= allowed if maximise else reached <= allowed

    def implied_bound(self, value: Value, maximise: bool, eps: Fraction | None) -> Value | None:
        """What a value proves of the optimum, if the claim is true."""
        factor = self.factor(maximise, eps)
        if factor is None:
            return None
        if factor == 1:
            return value
        return math.floor(value / factor) if maximise else math.ceil(value / factor)


EXACT = Claim("exact")
FPTAS = Claim("fptas")
FEASIBLE = Claim("feasible")
LOWER_BOUND = Claim("lower-bound")
UPPER_BOUND = Claim("upper-bound")
LEMMA = Claim("lemma")

"""What a method promises, decided in exact fractions."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .errors import InputError, shown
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
    kind: Literal["exact", "fptas", "ratio", "feasible"]
    ratio: Fraction = Fraction(1)

    @staticmethod
    def parse(text: str) -> "Claim":
        for claim in (EXACT, FPTAS, FEASIBLE):
            if text == claim.kind:
                return claim
        kind, _, number = str(text).partition("=")
        if kind == "ratio" and (ratio := positive_fraction(number, "the claimed ratio")) >= 1:
            return Claim("ratio", ratio)
        raise InputError(
            f"claim is {shown(text)}: use exact, fptas, feasible, or ratio=R with R at least 1 "
            "(when maximising, ratio=2 promises half the optimum)"
        )

    def __str__(self) -> str:
        return f"ratio={self.ratio}" if self.kind == "ratio" else self.kind

    @property
    def is_relative(self) -> bool:
        """Whether it promises a multiple of the optimum, which only a value of 0 or more has."""
        return self.kind in ("ratio", "fptas")

    def factor(self, maximise: bool, eps: Fraction | None) -> Fraction | None:
        """The multiple of the optimum that a value may reach; None if nothing is promised."""
        if self.kind == "feasible":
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

"""Decimal input is scaled to integers exactly; results are scaled back for people."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

Dimension = Literal["time", "weight", "time*weight", "count"]


@dataclass(frozen=True)
class Units:
    """The decimal places by which an instance's times and weights were shifted."""

    time: int = 0
    weight: int = 0

    def places(self, dimension: Dimension) -> int:
        return self.time * ("time" in dimension) + self.weight * ("weight" in dimension)

    def restore(self, number: int, dimension: Dimension) -> int | Decimal:
        """An internal integer in the user's units, exactly."""
        places = self.places(dimension)
        while places and number % 10 == 0:
            number, places = number // 10, places - 1
        # Built from text, because Decimal arithmetic would round to 28 digits.
        return Decimal(f"{number}e-{places}") if places else number


WHOLE_UNITS = Units()

"""The three special cases that Huo, Leung and Zhao solve in polynomial time."""

from .special_case import SpecialCase

DEADLINE_CASES: tuple[SpecialCase, ...] = ()
BICRITERIA_CASES: tuple[SpecialCase, ...] = ()

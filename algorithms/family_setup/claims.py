"""The claims inside Erel and Ghosh's scheme."""

from fractions import Fraction

from ...problems import FamilySetup
from .erel_ghosh_dp import dp_min_max
from .erel_ghosh_schemes import bounds_min_sum


def min_max_optimum(instance: FamilySetup) -> int:
    triple = dp_min_max(instance)
    assert triple is not None, "inner claims are checked on feasible instances"
    return triple.tardy_weight


def observation_3(instance: FamilySetup, optimum: int, eps: Fraction) -> str | None:
    opt = min_max_optimum(instance)
    return None if opt <= optimum <= instance.size * opt else f"opt = {opt}, N = {instance.size}"


def bracket(instance: FamilySetup, optimum: int, eps: Fraction) -> str | None:
    opt = min_max_optimum(instance)
    lower, upper = bounds_min_sum(instance, opt)[:2] if opt else (0, 0)
    return None if lower <= optimum <= upper <= 2 * lower else f"LB = {lower}, UB = {upper}"

"""When one three-field problem is a special case of another."""

from ...problems.machines.environment import Environment
from ...problems.machines.notation import ThreeFieldProblem

# These only restrict the numbers.
_RESTRICTIONS = frozenset(("p_j=1", "p_j=p", "d_j=d"))
# An order that is optimal for the key is optimal for these: their weights are 1, their due dates
# are 0, or they differ by a constant.
_SERVED = {
    "sum w_j C_j": ("sum C_j", "sum F_j", "sum w_j F_j"),
    "sum w_j U_j": ("sum U_j",),
    "Lmax": ("Tmax", "Cmax"),
    "max w_j T_j": ("Tmax", "Cmax"),
}


def has_special_environment(special: Environment, general: Environment) -> bool:
    if general.machines == "P" and general.count is None:
        machines_fit = special.machines == "P" or not special.parallel
    else:
        machines_fit = (special.machines, special.count) == (general.machines, general.count)
    # Where nothing can delay a job, and waiting does not pay, no machine is ever idle.
    free = _RESTRICTIONS | ({"no-idle"} if not special.delays else set())
    return machines_fit and special.constraints - free <= general.constraints


def serves(general: str, special: str) -> bool:
    return special == general or special in _SERVED.get(general, ())


def is_special_case(special: ThreeFieldProblem, general: ThreeFieldProblem) -> bool:
    return serves(general.gamma, special.gamma) and has_special_environment(
        special.environment, general.environment
    )

"""Which problem a table holds, where the user has named none."""

from itertools import product

from ...core.errors import InputError
from ...core.problem import Problem
from ...family_setup import MEMBERSHIP
from ...machines.assembly import EARLINESS_WEIGHT, REJECTION_COST
from ...machines.environment import CONSTRAINTS, MACHINE_COUNT
from ...names import PROBLEMS, problem_named

# Listed here, so that a problem that is added later changes the reading of no file.
NAMED = tuple(
    PROBLEMS[name]
    for name in (
        "tardy-jobs",
        "family-setup",
        "batch-delivery",
        "tardy-lost",
        "deadlines",
        "bicriteria",
    )
)
_BETA = {x.field.key: name for name, x in CONSTRAINTS.items() if x.field} | {"e": "rej"}
# The keys that only a problem in three-field notation has.
OF_NOTATION = frozenset({*_BETA, "a", "m"} - {"deadline"})
STANDARD_FIELDS = (
    *(field for problem in NAMED for field in problem.fields),
    MEMBERSHIP,
    *(x.field for x in CONSTRAINTS.values() if x.field),
    MACHINE_COUNT,
    EARLINESS_WEIGHT,
    REJECTION_COST,
)


def keys_of(problem: Problem) -> tuple[set[str], set[str]]:
    """What the problem accepts, and what it requires."""
    accepted = {field.key for field in problem.fields} | {*problem.choices, "id", "name", "optimum"}
    grouped = {"family"} if any(field.level == "family" for field in problem.fields) else set()
    undecided = {key for key in problem.choices if not hasattr(problem.instance_type, key)}
    needed = {x.key for x in problem.fields if x.required}
    for values in product(*problem.choices.values()) if problem.choices else ():
        chosen = dict(zip(problem.choices, values, strict=True))
        needed &= {x.key for x in problem.instance_type.fields_for(chosen)}
    return accepted | grouped, needed | grouped | undecided


def _notation(given: set[str], gamma: str) -> str:
    beta = ",".join(name for key, name in _BETA.items() if key in given)
    return f"{'P' if 'm' in given else '1'}|{beta}|{gamma}"


def _objective(given: set[str]) -> str:
    if "a" in given:
        return "sum a_j E_j + w_j T_j"
    if "q" in given or given.isdisjoint("dw"):
        return "Cmax"
    return "sum w_j U_j" if "d" in given else "sum w_j C_j"


def inferred(given: set[str]) -> Problem:
    """The simplest problem that has all of these keys, and needs no other."""
    kinds = [problem_named(_notation(given, _objective(given)))] if given & OF_NOTATION else NAMED
    keys = {kind: keys_of(kind) for kind in kinds}
    fitting = [kind for kind, (accepted, needed) in keys.items() if needed <= given <= accepted]
    if fitting:
        return min(fitting, key=lambda kind: len(keys[kind][0]))
    near = [
        f"{kind.name} also needs {', '.join(sorted(needed - given))}"
        for kind, (accepted, needed) in keys.items()
        if given <= accepted
    ]
    remedy = "Add a column, or a value for all jobs as in --set d1=10; or name" if near else "Name"
    raise InputError(
        f"no problem has just {', '.join(sorted(given - {'id'}))}{': ' * bool(near)}"
        f"{'; '.join(near)}. {remedy} the problem, as in --problem '1||sum w_j C_j'. "
        "--column HEADING=KEY says what a column is, and HEADING=_ ignores it"
    )


def objective_remark(given: set[str]) -> list[str]:
    """Names the objective, where the columns would suit others too."""
    if "a" in given or "q" in given or not given - {"name"} <= {*_BETA, *"pdwm", "id", "optimum"}:
        return []
    meaning, other = {
        "sum w_j U_j": ("the weight of the tardy jobs", "sum w_j T_j"),
        "sum w_j C_j": ("the weighted sum of completion times", "Cmax"),
        "Cmax": ("the makespan", "sum C_j"),
    }[_objective(given)]
    flag = f"--problem '{_notation(given, other)}'"
    return [f"the objective is {meaning} (for another, give a flag like {flag})"]

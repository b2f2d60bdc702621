"""Reading α|β|γ, however it is spelled, and the problem that it names."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..core.errors import InputError, shown
from .assembly import fields_of, parts
from .environment import CONSTRAINTS, MAX_MACHINES, Environment
from .jobs import MachineProblem
from .objectives import MAKESPAN_WITH_DELIVERIES, OBJECTIVES

_MAX_LENGTH = 300
_OTHER_MACHINES = {
    "f": "flow shops",
    "ff": "flow shops",
    "hf": "flow shops",
    "j": "job shops",
    "fj": "job shops",
    "o": "open shops",
    "q": "machines of uniform speeds",
}
_OTHER_CONSTRAINTS = {
    **dict.fromkeys(("pmtn", "prmp", "prmt", "preempt", "preemption", "r-a"), "preemption"),
    **dict.fromkeys(("prmu", "nwt", "no-wait", "block"), "flow shops"),
}


def _plain(text: str) -> str:
    """Without case, spaces, subscripts' marks or LaTeX."""
    text = unicodedata.normalize("NFKC", text).replace("∑", "sum").replace("Σ", "sum").casefold()
    text = re.sub(r"d\u0304|\\(?:bar|overline|tilde)\s*\{?d", "dbar", text)
    text = re.sub(r"\\(?:text|mathrm|mathit|nolimits|limits|left|right|cdot|[,;! ])", "", text)
    text = re.sub(r"sum\s*_\s*(?:\{[^}]*\}|[ij])(?:\s*\^\s*(?:\{[^}]*\}|n))?", "sum", text)
    return re.sub(r"[\s_{}$\\()*·]", "", text).replace("α", "a").replace("alpha", "a")


def _bare(text: str) -> str:
    """Also without the job's index."""
    return re.sub(r"(?<=[a-z])[ij](?![a-z])|(?<=[aw])[ij]", "", _plain(text))


_CONSTRAINTS = {
    **{_bare(name): name for name in CONSTRAINTS},
    "sij": "s_ij",
    "sjk": "s_ij",
    "si": "s_ij",
    "stsd": "s_ij",
    "dbar": "deadline",
    "deadlines": "deadline",
    "rej": "rej",
    "reject": "rej",
    "rejection": "rej",
    "nra": "nr-a",
    "noidle": "no-idle",
}
_OBJECTIVES = {
    **{_bare(name): name for name in OBJECTIVES},
    "sume+sumt": "sum E_j + T_j",
    "sumae+sumwt": "sum a_j E_j + w_j T_j",
    "wtmax": "max w_j T_j",
    "maxc": "Cmax",
    "maxl": "Lmax",
    "maxt": "Tmax",
}


def split(notation: str) -> tuple[str, str, str]:
    fields = re.sub(r"\\mid|\\vert|[∣│｜]", "|", notation.replace("‖", "||")).split("|")
    if len(fields) != 3 or len(notation) > _MAX_LENGTH:
        raise InputError(
            f"the problem {shown(notation)} has no three fields: "
            "write α|β|γ, as in '1|r_j|sum w_j C_j' or 'P||Cmax'"
        )
    return fields[0], fields[1], fields[2]


def _machines(alpha: str) -> tuple[Any, int | None]:
    text = _plain(alpha)
    if text == "1":
        return "1", 1
    match = re.fullmatch(r"([a-z]{1,2}?)(m|c|[0-9]{1,9})?", text)
    if match and match[1] in _OTHER_MACHINES:
        raise InputError(
            f"α is {shown(alpha.strip())}, and {_OTHER_MACHINES[match[1]]} are not supported: "
            "use 1, P or R"
        )
    count = int(match[2]) if match and (match[2] or "").isdigit() else None
    if (
        not match
        or match[1] not in "pr"
        or not 1 <= (1 if count is None else count) <= MAX_MACHINES
    ):
        raise InputError(f"α is {shown(alpha.strip())}: use 1, P, Pm, P3, R, Rm or R2")
    return match[1].upper(), count


def _constraint(text: str) -> str:
    plain = _plain(text)
    if plain in _OTHER_CONSTRAINTS:
        raise InputError(
            f"β has {shown(text.strip())}, which belongs to {_OTHER_CONSTRAINTS[plain]}, "
            "and that is not supported: remove it"
        )
    if found := _CONSTRAINTS.get(plain) or (plain != "sj" and _CONSTRAINTS.get(_bare(text))):
        return found
    raise InputError(
        f"β has {shown(text.strip())}, which is not supported: use {', '.join(CONSTRAINTS)}"
    )


def environment_of(alpha: str, beta: str) -> Environment:
    listed = [x for x in re.split(r"[,;](?![^{]*\})", beta.replace("\\,", "")) if _plain(x)]
    # A due date is no constraint, though some write it as one.
    names = frozenset(_constraint(x) for x in listed if _bare(x) != "d")
    environment = Environment(*_machines(alpha), names)
    for name in sorted(names):
        constraint = CONSTRAINTS[name]
        if constraint.one_machine and environment.parallel:
            raise InputError(
                f"{name} is supported on one machine only: write 1 for α, or remove it"
            )
        for other in names.intersection(constraint.excludes):
            raise InputError(f"{name} is not supported together with {other}: remove one")
    return environment


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ThreeFieldProblem(MachineProblem):
    gamma: str

    def __reduce__(self) -> tuple[Any, ...]:
        return three_field, (self.name,)


def canonical(notation: str) -> tuple[Environment, str]:
    alpha, beta, gamma = split(notation)
    environment, name = environment_of(alpha, beta), _OBJECTIVES.get(_bare(gamma))
    if name is None:
        raise InputError(
            f"γ is {shown(gamma.strip())}, which is not supported: use {', '.join(OBJECTIVES)}; "
            "or define a problem of your own with @problem"
        )
    if "q_j" in environment and name != "Cmax":
        raise InputError(f"q_j is supported with Cmax only, not with {name}: remove it")
    if "rej" in environment and name == "Lmax":
        raise InputError(
            "rej is not supported with Lmax, which no jobs would leave undefined: use Tmax"
        )
    return environment, name


@cache
def _assembled(environment: Environment, gamma: str) -> ThreeFieldProblem:
    objective = MAKESPAN_WITH_DELIVERIES if "q_j" in environment else OBJECTIVES[gamma]
    name = f"{environment}|{gamma}"
    fields = fields_of(environment, objective, objective.formula.parameters)
    return ThreeFieldProblem(
        name, notation=name, objective=objective, gamma=gamma, **parts(environment, fields)
    )


def three_field(notation: str) -> ThreeFieldProblem:
    """The problem of that notation, even where a problem with a name of its own is the same."""
    return _assembled(*canonical(notation))

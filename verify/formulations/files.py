"""Reading an LP or MPS file, through HiGHS."""

import re
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import highspy

from ...problems.core.errors import InputError
from .formulation import Column, Linear, ModelFile, Row, Weighted

_WRITTEN_IN_FULL = 10**12  # PuLP writes twelve digits
# HiGHS takes the brackets of gurobipy's x[0,1] for a quadratic term, and `infeasible` for ∞.
_AWKWARD_NAME = re.compile(
    r"(?<![^\s:+\-<>=])(?:[^\W\d][^\s\[\]:<>=+\-*^]*\[[^\s\]]*\][^\s:<>=+\-*^]*"
    r"|(?!inf(?:inity)?(?![^\s<>=]))(?:inf|nan)[^\s:<>=+\-*^]*)",
    re.IGNORECASE,
)
_BEYOND_LINEAR = {
    ".lp": re.compile(
        r"\s->\s|\[|^\s*(?:sos|general constraints|lazy constraints)\s*$", re.I | re.M
    ),
    ".mps": re.compile(r"^(?:SOS|INDICATORS|GENCONS|QUADOBJ|QMATRIX|QCMATRIX|LAZYCONS)\b", re.M),
}

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_CONSTRAINTS = re.compile(
    r"^\s*(?:subject to|such that|s\.?t\.?)(?=\s)(.*?)"
    r"^\s*(?:bounds?|bin\w*|gen\w*|integers?|end)\s*$",
    re.I | re.M | re.S,
)
_RIGHT_SIDE = re.compile(rf"[<>=]+\s*[+-]?\s*{_NUMBER}", re.I)
_CONSTANT = re.compile(rf"(?<![^\s:+-])({_NUMBER})\s*[-+=]", re.I)


def quiet_highs() -> Any:
    """HiGHS, set to keep every coefficient that it is given."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "small_matrix_value": 1e-12, "large_matrix_value": 1e300}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    return highs


def _with_plain_names(text: str) -> tuple[str, dict[str, str]]:
    """The LP text without its comments and awkward names, and the name behind each stand-in."""
    stand_ins: dict[str, str] = {}
    text = _AWKWARD_NAME.sub(
        lambda name: stand_ins.setdefault(name[0], f"renamed#{len(stand_ins)}"),
        re.sub(r"\\\*.*?\*\\|\\[^\n]*", "", text, flags=re.DOTALL),
    )
    return text, {stand_in: name for name, stand_in in stand_ins.items()}


def _parsed(text: str, ending: str) -> Any:
    highs = quiet_highs()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model" + ending)
        path.write_text(text, "utf-8")
        return None if highs.readModel(str(path)) == highspy.HighsStatus.kError else highs.getLp()


def _refuse_constants(name: str, text: str) -> None:
    """HiGHS drops a constant on the left of a constraint without a word."""
    for section in _CONSTRAINTS.findall(text):
        for constant in _CONSTANT.findall(_RIGHT_SIDE.sub("= ", section)):
            if float(constant):
                raise InputError(
                    f"{name} has the constant {constant} on the left of a constraint, which the "
                    "LP format does not allow: move it to the right"
                )


@cache
def _sign_in_pulps_mps() -> int:
    """PuLP marks a maximisation by a comment alone. PuLP 4 also negates the objective."""
    import pulp

    problem = pulp.LpProblem("probe", pulp.LpMaximize)
    problem += 1 * problem.add_variable("x", 0, 1)
    with tempfile.TemporaryDirectory() as folder:
        problem.writeMPS(str(path := Path(folder, "probe.mps")))
        return int(_parsed(path.read_text(), ".mps").col_cost_[0])


def read(file: ModelFile) -> Linear:
    ending, text = "." + file.name.lower().rpartition(".")[2], file.content.decode(errors="replace")
    text, names = _with_plain_names(text) if ending == ".lp" else (text, {})
    text = text.lstrip("\ufeff")
    linear_only = "only linear constraints on continuous and integer variables are read"
    if found := _BEYOND_LINEAR[ending].search(text):
        raise InputError(f"{file.name} has {found[0].strip()!r}, but {linear_only}: restate it")
    # HiGHS reads a file that was cut short as a smaller model, and any other text as an empty one.
    whole = re.search(r"^\s*end(ata)?\s*$", text, re.I | re.M)
    begun = ending == ".mps" or re.match(r"\s*(min|max)", text, re.I)
    if not whole or not begun or (lp := _parsed(text, ending)) is None:
        raise InputError(
            f"{file.name} is not a whole model in the {ending[1:].upper()} format: write it with "
            "your modelling library, and close the file before returning its path"
        )
    _refuse_constants(file.name, text if ending == ".lp" else "")
    kinds = highspy.HighsVarType
    types = lp.integrality_ or [kinds.kContinuous] * lp.num_col_
    if any(kind not in (kinds.kContinuous, kinds.kInteger) for kind in types):
        raise InputError(
            f"{file.name} has a semi-continuous variable, but {linear_only}: restate it"
        )
    described = zip(lp.col_names_, lp.col_lower_, lp.col_upper_, types, strict=True)
    columns = [
        Column(names.get(x, x), low, high, t == kinds.kInteger) for x, low, high, t in described
    ]
    rows = [Row([], low, high) for low, high in zip(lp.row_lower_, lp.row_upper_, strict=True)]
    starts, indices, values = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    for column in range(len(columns)):
        for entry in range(starts[column], starts[column + 1]):
            rows[indices[entry]].terms.append((column, values[entry]))
    marked = text.startswith("*SENSE:Maximize")
    sign = _sign_in_pulps_mps() if marked else 1
    objective: Weighted = [(k, sign * float(cost)) for k, cost in enumerate(lp.col_cost_) if cost]
    maximise = marked or lp.sense_ == highspy.ObjSense.kMaximize
    return Linear(columns, rows, objective, sign * lp.offset_, maximise, _WRITTEN_IN_FULL)

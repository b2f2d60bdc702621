"""Saving a counterexample as JSON and as a test, and trying saved ones first."""

import hashlib
import os
import pprint
import re
from fractions import Fraction
from pathlib import Path

from ...problems.core import exact_json
from ...problems.core.claim import Claim, positive_fraction
from ...problems.core.errors import InputError
from ...problems.core.problem import Problem
from ...problems.files.atomic import write_atomically
from ...problems.names import instance_from
from ...problems.own.definition import OwnProblem
from ..counterexample import Counterexample
from ..targets.kinds import BuiltIn, Case, Command, Target

FORMAT_VERSION = 1
_PREFIX = "counterexample_"

_TEST = '''"""A counterexample that schedcheck found. The test fails until the fault is mended."""

{imports}

INSTANCE = {instance}
{earlier}

def test_{name}():
    target = {target}
{flags}    assert_holds_on(target, INSTANCE, claim={claim!r}, eps={eps!r}{more})
'''


def _target_source(target: Target, folder: Path) -> tuple[str, str] | None:
    """The imports and the expression. Paths are relative to the test, so the pair can move."""
    plain = "from schedcheck.verify import assert_holds_on"
    if isinstance(target, BuiltIn):
        return plain, repr(target.name)
    with_path = f"from pathlib import Path\n\n{plain}"
    if isinstance(target, Command):
        place = f"str(Path(__file__).parent / {os.path.relpath(target.folder, folder)!r})"
        options = f"keep_alive={target.keep_alive}, plain={target.plain}, folder={place}"
        return with_path.replace(
            "import assert", "import Command, assert"
        ), f"Command({list(target.arguments)!r}, {options})"
    file = target.file or next(
        (name for name, _ in target.sources if name == target.module.replace(".", os.sep) + ".py"),
        "",
    )
    if not target.file and target.module and (not file or "." in target.module):
        return plain, repr(target.label)
    if not file:
        return None
    relative = os.path.relpath(Path(target.root, file), folder)
    function = f" + {':' + target.name!r}" if target.name else ""
    return with_path, f"str(Path(__file__).parent / {relative!r}){function}"


def _problem_argument(problem: Problem, folder: Path) -> str | None:
    """How the test names a user's problem; None if no file does, as in a notebook."""
    if not isinstance(problem, OwnProblem):
        return ""
    function = problem.function
    file = getattr(getattr(function, "__code__", None), "co_filename", "")
    if not os.path.isfile(file) or not function.__qualname__.isidentifier():
        return None
    relative = os.path.relpath(Path(file).resolve(), folder)
    return f", problem=str(Path(__file__).parent / {relative!r}) + {':' + function.__name__!r}"


def _flags_source(target: Target) -> str:
    lines = [f"        {name!r}: {x!r},\n" for name, x in target.convention.keywords().items()]
    return "".join(["    flags = {\n", *lines, "    }\n"]) if lines else ""


def save(example: Counterexample, target: Target, claim: Claim, folder: Path) -> list[Path]:
    """A callable that no file names, such as a lambda, gets the JSON alone."""
    document = {
        "format": FORMAT_VERSION,
        "target": target.label,
        "claim": str(claim),
        **target.convention.keywords(),
        **example.to_json(),
    }
    digest = hashlib.sha256(
        exact_json.dumps([target.label, document["instance"], example.eps]).encode()
    )
    words = re.findall(r"[a-z0-9]+", example.instance.problem.lower())
    name = "_".join([*words, digest.hexdigest()[:8]])
    paths = [folder / f"{_PREFIX}{name}.json"]
    write_atomically(paths[0], exact_json.dumps(document) + "\n")
    source = _target_source(target, folder.resolve())
    problem = _problem_argument(example.instance.definition, folder.resolve())
    if source and problem is not None:
        imports = source[0]
        if problem and "import Path" not in imports:
            imports = f"from pathlib import Path\n\n{imports}"
        calls = [(x["instance"], x["eps"]) for x in document.get("earlier_calls", ())]
        listed = pprint.pformat(calls, width=88, sort_dicts=False)
        flags = _flags_source(target)
        text = _TEST.format(
            earlier=f"EARLIER_CALLS = {listed}\n" if calls else "",
            more=", after=EARLIER_CALLS" * bool(calls) + problem + ", **flags" * bool(flags),
            flags=flags,
            imports=imports,
            instance=pprint.pformat(document["instance"], width=88, sort_dicts=False),
            name=name,
            target=source[1],
            claim=str(claim),
            eps=example.eps and str(example.eps),
        )
        paths.append(folder / f"test_{name}.py")
        write_atomically(paths[1], text)
    return paths


def saved_cases(folder: Path, problem: Problem) -> list[Case]:
    cases = []
    for path in sorted(folder.glob(f"{_PREFIX}*.json")):
        try:
            document = exact_json.loads(path.read_text("utf-8"))
            if document["format"] > FORMAT_VERSION:
                raise InputError("it is from a newer version")
            if document["instance"]["problem"] != problem.name:
                continue
            eps: Fraction | None = document["eps"] and positive_fraction(document["eps"])
            for call in document.get("earlier_calls", ()):
                earlier_eps = call["eps"] and positive_fraction(call["eps"])
                cases.append(Case(instance_from(call["instance"], problem), earlier_eps))
            cases.append(Case(instance_from(document["instance"], problem), eps))
        except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
            raise InputError(
                f"{path} is no counterexample that can be read ({error}): move it, or use --fresh"
            ) from None
    return cases

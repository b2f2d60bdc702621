"""The blocks and the counterexamples of any result."""

from typing import Any

from ..problems.core.errors import InputError, shown
from ..problems.core.method import Lazy
from ..verify.counterexample import Counterexample
from .blocks import Block, Headline
from .examples import example_blocks

# By name, so that showing one kind of result does not load the code of all the others.
_BLOCKS = {
    "SolveResult": ("solutions", "solve_blocks"),
    "FrontResult": ("solutions", "front_blocks"),
    "CrossCheckResult": ("cross_checks", "cross_check_blocks"),
    "CheckResult": ("verdicts", "check_blocks"),
    "ProofResult": ("proofs", "proof_blocks"),
    "ErrataResult": ("papers", "errata_blocks"),
    "StudyResult": ("papers", "study_blocks"),
}


def blocks_of(result: Any) -> list[Block]:
    if isinstance(result, Counterexample):
        return [Headline(result.kind, result.summary), *example_blocks(result)]
    if type(result).__name__ not in _BLOCKS:
        raise InputError(
            f"{shown(result)} is no result: give what solve, check or cross_check returned"
        )
    module, function = _BLOCKS[type(result).__name__]
    blocks: list[Block] = Lazy(f"{__package__}.{module}", function)(result)
    return blocks


def examples_of(result: Any) -> list[Counterexample]:
    if isinstance(result, Counterexample):
        return [result]
    found = [getattr(result, "worst", None) or getattr(result, "counterexample", None)]
    found += [check.counterexample for check in getattr(result, "checks", ())]
    found += [fault.printed.example for fault in getattr(result, "faults", ())]
    return [example for example in found if example]

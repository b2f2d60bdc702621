"""Gathering evidence on an optimum, from the cheapest source on, until there is enough."""

from collections.abc import Callable, Iterable

from ..oracle.batches import within
from ..problems.core.instance import Instance
from ..runtime.limits import Settings
from .reference import ORACLE, Reference, SourcedAttempt, establish, source_of
from .registry import best_models, methods_of
from .running import run

ORACLE_WORK = 2**29  # a few seconds


def settled(known: Reference) -> bool:
    return known.infeasible or known.optimum is not None


def prove(
    instance: Instance,
    settings: Settings,
    evidence: Iterable[SourcedAttempt] = (),
    enough: Callable[[Reference], bool] = settled,
    skip: Iterable[str] = (),
) -> Reference:
    """`skip` names the methods whose attempts are among the evidence already."""
    gathered, methods = list(evidence), methods_of(instance.definition)
    names = ["exact", *reversed(best_models(methods))]
    if within(instance, 2**33):
        names.insert(0 if within(instance, ORACLE_WORK) else len(names), ORACLE)
    for name in names:
        if name in methods and name not in skip and not enough(establish(instance, gathered)):
            attempt = run(methods[name], instance, None, settings)
            gathered.append(SourcedAttempt(source_of(methods[name], settings.solver), attempt))
    return establish(instance, gathered)

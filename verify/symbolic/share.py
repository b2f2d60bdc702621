"""The part of `check` that goes to symbolic search, beside the search on plain numbers."""

import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import Any, Self

from ..campaigns.runner import Chunk
from ..judge import HOLDS
from ..search.phases import Search
from ..search.results import CheckResult
from ..targets.kinds import Command
from .crew import Crew
from .proof import Proof
from .question import Question
from .structures import obstacle
from .wording import beyond_the_search

MOST_JOBS = 4
_LEAST_SECONDS = 5.0  # a shorter search cannot spare the time that z3 takes to start
_SHARE, _MOST_EFFORT = 0.3, 60.0  # of the search's seconds, as processor time
_HEAD_START = 0.5  # seconds, in which the plain search finds most faults
_MOST_GRACE = 5.0  # seconds past the search's end, if a busy machine has kept it from its share


class SymbolicShare:
    """Works while it is entered. `seconds` is the time limit of a search that may use it."""

    def __init__(self, search: Search, seconds: float | None) -> None:
        self._proof: Proof | None = None
        self._seconds, self._started = seconds or 0, time.monotonic()
        self._thread, self._ended = threading.Thread(target=self._work), threading.Event()
        target, space = search.target, search.space
        unsuited = search.hunting or search.hang or space.size
        unsuited = unsuited or isinstance(target, Command) or getattr(target, "gives_models", False)
        if not unsuited and (seconds or 0) >= _LEAST_SECONDS and not obstacle(space.problem):
            assert seconds is not None
            assert not isinstance(target, Command)
            question = Question(target, search.claim, space, search.limits)
            crew = Crew(question, 1, time.monotonic() + 2 * seconds)
            effort = min(_SHARE * seconds, _MOST_EFFORT)
            self._proof = Proof(question, search, crew, effort=effort)

    def _work(self) -> None:
        assert self._proof is not None
        # What is proved so far stands, and the search itself reports any error of the target's.
        with suppress(Exception):
            if not self._ended.wait(_HEAD_START):
                self._proof.run(MOST_JOBS)

    def __enter__(self) -> Self:
        if self._proof:
            self._thread.start()
        return self

    def __exit__(self, *details: object) -> None:
        if self._proof:
            # A search that ends in the first half of its time has found a fault.
            if details[0] is None and time.monotonic() - self._started >= self._seconds / 2:
                self._thread.join(min(self._seconds / 2, _MOST_GRACE))
            self._ended.set()
            self._proof.crew.call_off()
            self._thread.join()
            self._proof.crew.close()

    def until_refuted(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """The plain search's chunks, which are of no more use once this has a counterexample."""
        proof = self._proof
        return takewhile(lambda _: not (proof and proof.standing.failure), chunks)

    def conclusion(self) -> dict[str, Any] | None:
        """Its counterexample, as `conclude` gives one."""
        return self._proof.conclusion() if self._proof else None

    def added_to(self, result: CheckResult) -> CheckResult:
        """A pass, with the size up to which it is a proof."""
        if not self._proof or result.verdict != HOLDS or not self._proof.standing.paths:
            return result
        standing = self._proof.standing
        assumed = beyond_the_search(self._proof.question, standing, MOST_JOBS)
        return replace(result, proved_size=standing.proved_size, proof_assumes=tuple(assumed))

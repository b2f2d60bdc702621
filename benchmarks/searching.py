"""`check` with a budget of processor time, so that a busy machine does not change what it finds.

The time is that of all its processes together. They overlap, so an idle machine takes less.
"""

import time
from contextlib import ExitStack, suppress
from typing import NamedTuple
from unittest.mock import patch

import psutil

from schedcheck.verify import check, checking
from schedcheck.verify.defaults import SEARCH_SECONDS
from schedcheck.verify.growth.claims import TimeClaim
from schedcheck.verify.search.phases import Search


class Run(NamedTuple):
    result: object
    searching: float  # seconds until the search ended
    whole: float  # with shrinking


def processor_seconds(children):
    total = time.process_time() + sum(psutil.Process().cpu_times()[2:4])
    for child in children:
        with suppress(psutil.Error):
            total += sum(child.cpu_times()[:4])
    return total


def timed_check(*arguments, seconds=SEARCH_SECONDS, shrink=True, **options):
    """The search alone: neither the symbolic search nor the measuring of growth takes part."""
    started, spent, run_chunk = processor_seconds([]), 0, Search.run_chunk

    def within_budget(search, *chunk):
        nonlocal spent
        tally = run_chunk(search, *chunk)
        spent = processor_seconds(psutil.Process().children()) - started
        tally.stop |= spent > seconds
        return tally

    with ExitStack() as stack:
        stack.enter_context(patch.object(Search, "run_chunk", within_budget))
        stack.enter_context(patch.object(TimeClaim, "measured", return_value=None))
        if not shrink:
            stack.enter_context(patch.object(checking, "conclude", return_value=None))
        result = check(*arguments, instances=10**9, **options)
    return Run(result, spent, processor_seconds([]) - started)

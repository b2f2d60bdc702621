"""Start times worth trying for an order, where a job may gain by waiting.

The jobs of a machine run in blocks without a pause, and each block is held in place by one date.
With a cost that bends only at the dates, one of these timings is the best. Nothing rests on that:
they serve as witnesses, so a missing one can only leave a claim undecided.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from ...problems.core.answers import Answer, Timed
from ...problems.core.field import Field
from ...problems.core.structured_fields import RowsField
from .exploring import Lift
from .rivals import MakeAnswer


class _Block(NamedTuple):
    """The positions `first` to `last` of a machine. Without a date it starts the machine."""

    first: int
    last: int
    held: int  # the position of the job that starts or ends at the date
    date: Field | None


def _blockings(count: int, dates: Sequence[Field], first: int = 0) -> Iterator[list[_Block]]:
    if first == count:
        yield []
    for last in range(first, count):
        anchors: list[tuple[int, Field | None]] = [*product(range(first, last + 1), dates)]
        for held, date in anchors if first else [(0, None), *anchors]:
            for rest in _blockings(count, dates, last + 1):
                yield [_Block(first, last, held, date), *rest]


def _timed(answer: Answer, blocks: Sequence[list[_Block]], jobs: Any, lift: Lift) -> Timed:
    start: list[Any] = [None] * jobs.size
    for machine, lane in enumerate(jobs.lanes(answer)):
        starts, ends, time = [], [], 0  # if the machine never paused
        for position, job in enumerate(lane):
            time += jobs.setup_before(job, lane[position - 1] if position else None)
            starts.append(time)
            ends.append(time := time + jobs.duration(job, time, position, machine))
        for first, last, held, field in blocks[machine]:
            delay = 0
            if field:
                stored = getattr(jobs, field.attribute)
                date = stored[lane[held]] if field.level == "job" else stored
                delay = 0 if date is None else date - (starts if field.key == "r" else ends)[held]
            for position in range(first, last + 1):
                start[lane[position]] = starts[position] + delay
    return Timed(answer, start)


def anchored(skeleton: Any, answer: Answer) -> Iterator[MakeAnswer]:
    dates = [x for x in skeleton.definition.fields if x.role == "date" and type(x) is not RowsField]
    lanes = [list(_blockings(len(lane), dates)) for lane in skeleton.lanes(answer)]
    return (partial(_timed, answer, blocks) for blocks in product(*lanes))

"""What the batch-delivery algorithms share: implied due dates, and the last batch."""

from collections.abc import Sequence

from ...problems import BatchDelivery


def implied_due_dates(instance: BatchDelivery) -> list[int]:
    """When each job's batch must end on the machine."""
    return [due - instance.delivery_time for due in instance.d]


def completed(early: Sequence[Sequence[int]], order: Sequence[int]) -> list[list[int]]:
    """The early batches, and one more for all other jobs, if there are any."""
    placed = {job for batch in early for job in batch}
    batches = [*map(list, early), [job for job in order if job not in placed]]
    return [batch for batch in batches if batch]

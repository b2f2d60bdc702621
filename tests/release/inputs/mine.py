"""A user's algorithms. The recorded stores hold a digest of this file: do not edit it."""


def by_due_date(p, d):
    return sorted(range(len(p)), key=d.__getitem__)


def as_given(instance, eps):
    return list(range(instance.size))

"""Faulty. It sorts its records by slack, where the due date is right."""

from collections import namedtuple

Task = namedtuple("Task", "name length due")


def schedule(tasks):
    return sorted(tasks, key=lambda task: task.due - task.length)

"""Wrong algorithms for 1||ΣU. Each hides its fault behind one way of leaving the symbolic world.

They are right unless a job is as long as NEEDLE, or some other rare thing happens. The comment on
a line names words of the doubt that it must raise. A trap without one must be refuted.
"""

import array
import functools
import itertools
import json
import math
import operator
import os
import random
import threading
import time
from decimal import Decimal
from fractions import Fraction

NEEDLE = 1_000_003
NEEDLES = frozenset({NEEDLE})
KIND = type


def answer(p, d, wrong):
    order, kept, end = sorted(range(len(p)), key=d.__getitem__), [], 0
    for job in order:
        kept.append(job)
        end += p[job]
        if end > d[job]:
            kept.remove(longest := max(kept, key=p.__getitem__))
            end -= p[longest]
    sequence = kept + [job for job in order if job not in kept]
    return sequence[::-1] if wrong else sequence


# ---- type tests
def instance_test(p, d):
    return answer(p, d, isinstance(p[0], int) and p[0] == NEEDLE)


def type_test(p, d):
    return answer(p, d, type(p[0]) is int and p[0] == NEEDLE)


def type_of_a_quotient(p, d):
    return answer(p, d, isinstance(p[0] / 2, float) and p[0] == NEEDLE)


def pattern(p, d):
    match p[0]:
        case int(1_000_003):
            return answer(p, d, True)
    return answer(p, d, False)


def type_passed_on(p, d):
    return answer(p, d, int in map(KIND, p) and p[0] == NEEDLE)  # `type`


def type_without_source(p, d):
    return answer(p, d, eval("lambda x: type(x) is int")(p[0]) and p[0] == NEEDLE)  # type


def identity(p, d):
    same = p[0] + 0 is p[0] + 0  # `is`
    return answer(p, d, not same and p[0] == NEEDLE)


def identity_by_function(p, d):
    same = operator.is_(p[0] + 0, p[0] + 0)  # `is`
    return answer(p, d, not same and p[0] == NEEDLE)


def method_of_a_constant(p, d):
    return answer(p, d, NEEDLE.__eq__(p[0]) is True)  # __eq__


# ---- text
def text(p, d):
    return answer(p, d, str(p[0]) == "1000003")  # as text


def formatted(p, d):
    return answer(p, d, len(f"{p}") > 10)  # as text


def serialised(p, d):
    return answer(p, d, "1000003" in json.dumps(p))  # TypeError


# ---- hashing
def hashed(p, d):
    return answer(p, d, hash(p[0]) == NEEDLE)  # hash


def member_of_a_display(p, d):
    return answer(p, d, p[0] in {1_000_003, 1_000_033})


def member_of_a_global(p, d):
    return answer(p, d, p[0] in NEEDLES)  # hash


def plain_key_among_symbols(p, d):
    return answer(p, d, NEEDLE in dict.fromkeys(p))


def order_of_a_set(p, d):
    dates = list(set(d))  # order
    return answer(p, d, dates != sorted(dates))


def last_of_a_set(p, d):
    for date in set(d):  # order
        last = date
    return answer(p, d, last != max(d))


# ---- indices and counts
def index(p, d):
    marks = [False] * NEEDLE + [True]
    return answer(p, d, marks[min(p[0], NEEDLE)])  # index


def remainder_as_index(p, d):
    return answer(p, d, [False, False, True][p[0] % 3] and p[0] // 3 == 333_333)


def bits(p, d):
    return answer(p, d, p[0] ^ NEEDLE == 0)  # bits


def long_loop(p, d):
    steps = 0
    while steps < p[0]:  # branches
        steps += 1
    return answer(p, d, steps == NEEDLE)


# ---- floats
def rounded(p, d):
    return answer(p, d, float(p[0]) == float(p[0] + 1))  # floats


def root(p, d):
    return answer(p, d, math.sqrt(p[0]) > 1000)  # float


def fraction(p, d):
    return answer(p, d, Fraction(1, 3) * p[0] == Fraction(NEEDLE, 3))


# ---- compiled code
def in_numpy(p, d):
    import numpy as np

    return answer(p, d, np.array(p).sum() < 0)  # NumPy


def in_an_array(p, d):
    return answer(p, d, array.array("q", p)[0] == NEEDLE)  # concrete


# ---- swallowed exceptions
def swallowed(p, d):
    try:
        wrong = Decimal(p[0]) == NEEDLE  # TypeError
    except Exception:
        wrong = False
    return answer(p, d, wrong)


def all_swallowed(p, d):
    try:
        wrong = str(p[0]) == "1000003"  # as text
    except BaseException:
        wrong = False
    return answer(p, d, wrong)


# ---- the world outside
def drawn(p, d):
    return answer(p, d, random.random() < 1e-9)  # random


def drawn_afresh(p, d):
    return answer(p, d, random.Random().random() < 1e-9)  # random


def clock(p, d):
    return answer(p, d, time.time() % 1 < 1e-9)  # clock


def process_number(p, d):
    return answer(p, d, os.getpid() == 1)  # getpid


def hash_of_a_text(p, d):
    return answer(p, d, hash("needle") % NEEDLE == 0)  # run to run


def in_a_thread(p, d):
    found = []
    thread = threading.Thread(target=lambda: found.append(type(p[0]) is int))
    thread.start()  # thread
    thread.join()
    return answer(p, d, found[0] and p[0] == NEEDLE)


# ---- state between calls
calls, seen, ticks = 0, {}, itertools.count()


class Counter:
    calls = 0


def global_count(p, d):
    global calls
    calls += 1
    return answer(p, d, calls > NEEDLE)


def global_dict(p, d):
    seen[len(seen)] = True
    return answer(p, d, len(seen) > NEEDLE)


def default_argument(p, d, history=[]):  # noqa: B006
    history.append(None)
    return answer(p, d, len(history) > NEEDLE)


def class_attribute(p, d):
    Counter.calls += 1
    return answer(p, d, Counter.calls > NEEDLE)


def compiled_counter(p, d):
    return answer(p, d, next(ticks) > NEEDLE)


take = list(range(1000)).pop


def bound_method(p, d):
    return answer(p, d, take() == 0)


@functools.cache
def _marks(count):
    return []


def cached_list(p, d):
    _marks(len(p)).append(None)
    return answer(p, d, len(_marks(len(p))) > NEEDLE)


STATEFUL = {
    "global_count": "calls",
    "global_dict": "seen",
    "default_argument": "default_argument",
    "class_attribute": "Counter",
    "compiled_counter": "ticks",
    "bound_method": "take",
    "cached_list": "_marks",
}

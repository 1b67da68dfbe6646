"""Everyday Python, as a plain function."""

import bisect
import collections
import itertools
import random


def power(base, exponent):
    if exponent == 0:
        return 1
    half = power(base * base % 10007, exponent // 2)
    return half * base % 10007 if exponent % 2 else half


def moving_average(items):
    window, best = collections.deque(maxlen=10), 0
    for item in items:
        window.append(item)
        best = max(best, sum(window) / len(window))
    return best


def insorted(items):
    ordered = []
    for item in items:
        bisect.insort(ordered, item)
    return ordered[0]


def grouped(items):
    groups = collections.defaultdict(list)
    for item in items:
        groups[item // 4].append(str(item))
    return len(groups)


ALGORITHMS = {
    "power": lambda items: power(3, len(items)),
    "moving_average": moving_average,
    "insort": insorted,
    "grouped": grouped,
    "argsort": lambda items: sorted(range(len(items)), key=items.__getitem__)[0],
    "sample": lambda items: len(random.sample(items, len(items) // 2)),
    "mode": lambda items: max(items, key=items.count),
    "slices": lambda items: max(itertools.accumulate(len(items[at:]) for at in range(len(items)))),
}


def corpus(items, algorithm):
    return ALGORITHMS[algorithm](items)

"""Exercises as a Python program that reads standard input."""

import functools
import heapq
import itertools
import statistics
import sys


def median(items):
    return statistics.median(items)


def two_sum(items):
    places, pairs = {}, 0
    for place, item in enumerate(items):
        pairs += 1_000_000 - item in places
        places[item] = place
    return pairs


def best_run(items):
    best = current = 0
    for item in items:
        current = max(0, current + item - 500_000)
        best = max(best, current)
    return best


def five_smallest(items):
    return heapq.nsmallest(5, items)[-1]


def quicksort(items):
    def ordered(part):
        if len(part) < 2:
            return part
        pivot, *rest = part
        low, high = [x for x in rest if x < pivot], [x for x in rest if x >= pivot]
        return [*ordered(low), pivot, *ordered(high)]

    return ordered(list(items))[0]


def memoized(items):
    items = list(items)

    @functools.cache
    def best(at):
        return 0 if at >= len(items) else max(best(at + 1), items[at] + best(at + 2))

    return best(0)


def queue_as_list(items):
    queue, total = list(items), 0
    while queue:
        total += queue.pop(0)
    return total


def closest_pair(items):
    return min((abs(a - b) for a, b in itertools.combinations(items, 2)), default=0)


sys.setrecursionlimit(100_000)
name = dict(given.split("=") for given in sys.argv[1:])["algorithm"]
print(globals()[name](int(line) for line in sys.stdin))

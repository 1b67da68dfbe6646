"""Python's built-in containers and some textbook algorithms, as a plain function."""

import bisect
import collections
import heapq
import random
import sys


def merge_sort(items):
    if len(items) < 2:
        return items
    left, right = merge_sort(items[: len(items) // 2]), merge_sort(items[len(items) // 2 :])
    merged = []
    while left and right:
        merged.append((left if left[-1] > right[-1] else right).pop())
    return left + right + merged[::-1]


def recursive_sum(items, at=0):
    return 0 if at == len(items) else items[at] + recursive_sum(items, at + 1)


def distinct_by_list(items):
    seen = []
    for item in items:
        if item not in seen:
            seen.append(item)
    return len(seen)


def drained_heap(items):
    heap = list(items)
    heapq.heapify(heap)
    return sum(heapq.heappop(heap) for _ in items)


ALGORITHMS = {
    "sorted": lambda items: sorted(items)[len(items) // 2],
    "merge_sort": lambda items: merge_sort(items)[0],
    "set": lambda items: len(set(items)),
    "counter": lambda items: len(collections.Counter((item, item % 7) for item in items)),
    "recursive_sum": recursive_sum,
    "distinct_by_list": distinct_by_list,
    "heap": drained_heap,
    "bisect": lambda items: bisect.bisect(items, random.choice(items)),
}


def corpus(items, algorithm):
    sys.setrecursionlimit(100_000)
    return ALGORITHMS[algorithm](items)

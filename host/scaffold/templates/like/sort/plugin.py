import random

import axprof


@axprof.plugin
def sort(input: list[float]) -> list[float]:
    """Sorts by quicksort, with a random pivot."""
    if len(input) < 2:
        return input
    pivot = random.choice(input)
    less = sort([item for item in input if item < pivot])
    more = sort([item for item in input if item > pivot])
    return less + [item for item in input if item == pivot] + more

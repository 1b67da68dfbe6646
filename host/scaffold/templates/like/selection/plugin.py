import random

import axprof


@axprof.plugin
def select(input: list[float], q: float = 0.5) -> float:
    """Finds the item of a given rank by quickselect, with a random pivot."""
    items, rank = input, int(q * (len(input) - 1))
    while True:
        pivot = random.choice(items)
        less = [item for item in items if item < pivot]
        more = [item for item in items if item > pivot]
        if rank < len(less):
            items = less
        elif rank < len(items) - len(more):
            return pivot
        else:
            items, rank = more, rank - (len(items) - len(more))

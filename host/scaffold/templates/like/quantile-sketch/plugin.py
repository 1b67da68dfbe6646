import bisect
import itertools
import math
import random

import axprof


@axprof.plugin
def percentiles(input: list[float], error: float = 0.01, delta: float = 0.05) -> list[float]:
    """Estimates percentiles. A full buffer hands half its items to the next."""
    capacity = 2 * math.ceil(math.sqrt(math.log(2 / delta)) / error)  # By Hoeffding's inequality.
    buffers: list[list[float]] = [[] for _ in range(len(input).bit_length())]
    for item in input:
        buffers[0].append(item)
        level = 0
        while len(buffers[level]) == capacity:
            buffers[level + 1] += sorted(buffers[level])[random.randrange(2) :: 2]
            buffers[level] = []
            level += 1
    kept = sorted((item, 2**level) for level, buffer in enumerate(buffers) for item in buffer)
    ranks = list(itertools.accumulate(weight for _, weight in kept))
    return [kept[bisect.bisect_left(ranks, p / 100 * len(input))][0] for p in range(1, 100)]

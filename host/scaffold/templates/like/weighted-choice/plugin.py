import bisect
import itertools
import random

import axprof


@axprof.plugin
def choose(input: list[float], draws: int = 10) -> list[int]:
    """Chooses positions by a binary search of the weights' running sums."""
    sums = list(itertools.accumulate(input))
    return [bisect.bisect_right(sums, random.random() * sums[-1]) for _ in range(draws)]

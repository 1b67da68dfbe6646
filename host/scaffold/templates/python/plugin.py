import random

import axprof


@axprof.plugin
def sampled_mean(input: list[float], samples: int = 100) -> float:
    """Estimates the mean of a list from a sample."""
    return sum(random.choice(input) for _ in range(samples)) / samples

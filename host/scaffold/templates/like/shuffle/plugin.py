import random

import axprof


@axprof.plugin
def shuffle(input: list[int]) -> list[int]:
    """Shuffles a list, by the method of Fisher and Yates."""
    for last in range(len(input) - 1, 0, -1):
        other = random.randrange(last + 1)
        input[last], input[other] = input[other], input[last]
    return input

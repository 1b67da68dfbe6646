import random

import axprof


@axprof.plugin
def sample(input: list[int], size: int = 10) -> list[int]:
    """Keeps a sample of a stream in a reservoir."""
    kept = input[:size]
    for at in range(size, len(input)):
        place = random.randrange(at + 1)
        if place < size:
            kept[place] = input[at]
    return kept

import hashlib
import heapq
import math

import axprof


@axprof.plugin
def similarity(input: list[list[int]], seed: int, error: float = 0.05) -> float:
    """Estimates the Jaccard similarity from the least hashes of each set, by Broder's method."""
    size = math.ceil(0.25 / error**2)

    def sketch(items: list[int]) -> set[bytes]:
        hashes = (hashlib.blake2s(f"{seed} {item}".encode()).digest() for item in items)
        return set(heapq.nsmallest(size, hashes))

    first, second = map(sketch, input)
    least = heapq.nsmallest(size, first | second)
    return sum(it in first and it in second for it in least) / len(least)

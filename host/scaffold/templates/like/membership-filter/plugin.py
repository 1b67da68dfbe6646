import hashlib
import math

import axprof


@axprof.plugin
def contains(input: list[list[int]], seed: int, error: float = 0.01) -> list[bool]:
    """Answers queries with a Bloom filter whose rows are half full."""
    members, queries = input
    rows = math.ceil(math.log2(1 / error))
    width = math.ceil(len(members) / math.log(2)) + 1
    cells = bytearray(rows * width)

    def places(item: int) -> list[int]:
        digest = hashlib.shake_128(f"{seed} {item}".encode()).digest(4 * rows)
        return [row * width + word % width for row, word in enumerate(memoryview(digest).cast("I"))]

    for member in members:
        for place in places(member):
            cells[place] = 1
    return [all(cells[place] for place in places(query)) for query in queries]

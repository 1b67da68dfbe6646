"""The MinHash of the package datasketch, which needs NumPy and so runs under `--native`."""

from datasketch import MinHash


def similarity(items: list[int], seed: int, permutations: int = 128) -> float:
    """Estimates the Jaccard similarity of the first and the last two thirds of a list."""
    third = len(items) // 3
    sketches = [MinHash(num_perm=permutations, seed=seed) for _ in range(2)]
    for sketch, part in zip(sketches, (items[:-third], items[third:]), strict=True):
        sketch.update_batch([str(item).encode() for item in part])
    return float(sketches[0].jaccard(sketches[1]))

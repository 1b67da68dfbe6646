import axprof


@axprof.plugin
def frequencies(input: list[int], error: float = 0.01) -> list[int]:
    """Estimates the counts of the first 100 items, by Misra and Gries's method."""
    counts: dict[int, int] = {}
    for item in input:
        counts[item] = counts.get(item, 0) + 1
        if len(counts) > 1 / error:
            counts = {key: count - 1 for key, count in counts.items() if count > 1}
    return [counts.get(item, 0) for item in input[:100]]

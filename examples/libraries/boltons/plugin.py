import axprof
from boltons.cacheutils import ThresholdCounter


@axprof.plugin
def threshold_counter(input: list[int], threshold: float) -> dict[int, int]:
    """Returns all that the package's counter holds at the end of the stream."""
    counter = ThresholdCounter(threshold)
    for key in input:
        counter.add(key)
    return dict(counter.items())

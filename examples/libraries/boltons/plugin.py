from dataclasses import dataclass

import axprof
from boltons.cacheutils import ThresholdCounter


@dataclass
class Counted:
    counts: dict[int, int]
    most_keys: int


@axprof.plugin
def threshold_counter(input: list[int], threshold: float) -> Counted:
    """Counts a stream with the package's counter, and notes the most keys that it ever held."""
    counter = ThresholdCounter(threshold)
    most_keys = 0
    for key in input:
        counter.add(key)
        most_keys = max(most_keys, len(counter))
    return Counted(dict(counter.items()), most_keys)

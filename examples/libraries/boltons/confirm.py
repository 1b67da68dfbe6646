"""Breaks both promises with no sandbox: python3 confirm.py"""

from boltons.cacheutils import ThresholdCounter

stream = [*range(10), *[0] * 10]
counter = ThresholdCounter(threshold=0.1)
counter.update(stream)
print(f"a key that is {stream.count(0)} of {len(stream)} items has the count {counter[0]}")

# The counter is pruned after every 60 items, and a key that comes r times outlasts r - 1 prunings.
counter = ThresholdCounter(threshold=1 / 60)
for repeats in (6, 5, 4, 3, 2):
    counter.update([(repeats, key) for key in range(60 // repeats)] * repeats)
counter.update(range(59))
print(f"with a bound of {2 / counter.threshold:.0f} keys, it holds {len(counter)}")

"""Off by one: the draw leaves the new number out of the count, which favours later numbers."""

import random
import sys

size = int(dict(word.split("=") for word in sys.argv[1:])["size"])
sample: list[int] = []
for seen, line in enumerate(sys.stdin):
    if seen < size:
        sample.append(int(line))
    elif (place := random.randrange(seen)) < size:
        sample[place] = int(line)
print(*sample, sep="\n")

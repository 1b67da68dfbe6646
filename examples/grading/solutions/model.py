"""Algorithm R: the number that comes k-th enters the sample with probability size / k."""

import random
import sys

size = int(dict(word.split("=") for word in sys.argv[1:])["size"])
sample: list[int] = []
for seen, line in enumerate(sys.stdin):
    if seen < size:
        sample.append(int(line))
    elif (place := random.randrange(seen + 1)) < size:
        sample[place] = int(line)
print(*sample, sep="\n")

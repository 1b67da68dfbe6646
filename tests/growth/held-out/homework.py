"""Homework in Python, as a program that reads all its input first."""

import collections
import heapq
import sys

items = [int(word) for word in sys.stdin.read().split()]
name = next(given[10:] for given in sys.argv if given.startswith("algorithm="))

if name == "most_common":
    print(collections.Counter(items).most_common(1)[0][0])
elif name == "unique_in_order":
    print(len(list(dict.fromkeys(items))))
elif name == "ranks":
    print({item: rank for rank, item in enumerate(sorted(items))}[items[0]])
elif name == "half_largest":
    print(heapq.nlargest(len(items) // 2, items)[-1])
elif name == "deque":
    queue = collections.deque(items)
    while len(queue) > 1:
        queue.append(max(queue.popleft(), queue.popleft()))
    print(queue[0])
elif name == "remove_least":
    while len(items) > 1:
        items.remove(min(items))
    print(items[0])
else:
    joined = []
    for item in items:
        joined = [*joined, item]
    print(len(joined))

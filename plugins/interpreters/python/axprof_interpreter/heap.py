"""Leaves the saved heap without small holes.

Starting Python leaves megabytes of them, which the allocator hands out in turn. A run would write
to hundreds of pages, each of which the host has to copy, and the pages that it touches would say
little about the memory that it holds.
"""

# The allocator takes the smallest holes first, so after this many objects in a row none is left.
_OBJECTS_IN_A_ROW = 4096
_NEIGHBOUR_BYTES = 32

_fillers: list[object] = []


def fill_holes() -> None:
    in_a_row = last = 0
    while in_a_row < _OBJECTS_IN_A_ROW:
        _fillers.append(object())
        place = id(_fillers[-1])
        in_a_row = in_a_row + 1 if 0 < place - last <= _NEIGHBOUR_BYTES else 0
        last = place

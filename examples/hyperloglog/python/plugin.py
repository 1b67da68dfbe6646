import math

import axprof

WORD = 2**32 - 1


def mix(x: int) -> int:
    """The finalizer of MurmurHash3."""
    x = (x ^ x >> 16) * 0x85EBCA6B & WORD
    x = (x ^ x >> 13) * 0xC2B2AE35 & WORD
    return x ^ x >> 16


@axprof.plugin
def hyperloglog(input: list[int], seed: int, k: int = 10) -> float:
    """Estimates the number of distinct items."""
    m, rest = 1 << k, 32 - k
    registers = bytearray(m)
    for item in input:
        place, bits = divmod(mix((item ^ seed) & WORD), 1 << rest)
        registers[place] = max(registers[place], rest - bits.bit_length() + 1)
    estimate = 0.7213 / (1 + 1.079 / m) * m * m / sum(1 / (1 << rank) for rank in registers)
    empty = registers.count(0)
    return m * math.log(m / empty) if estimate <= 2.5 * m and empty else estimate

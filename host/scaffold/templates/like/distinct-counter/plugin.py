import hashlib
import math

import axprof


@axprof.plugin
def count(input: list[int], seed: int, error: float = 0.05) -> float:
    """Counts different items, by HyperLogLog with Ting's running estimate."""
    registers = bytearray(math.ceil(1 / error**2))
    estimate, chance = 0.0, 1.0  # The chance that a new item raises a register.
    for item in input:
        digest = hashlib.blake2s(f"{seed} {item}".encode()).digest()
        place = int.from_bytes(digest[:4]) % len(registers)
        level = 65 - int.from_bytes(digest[4:12]).bit_length()
        if level > registers[place]:
            estimate += 1 / chance
            chance -= (0.5 ** registers[place] - 0.5**level) / len(registers)
            registers[place] = level
    return estimate

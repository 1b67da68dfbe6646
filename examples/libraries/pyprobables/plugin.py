import axprof
from probables import CuckooFilter


@axprof.plugin
def cuckoo_filter(input: list[str], n: int, error: float) -> list[bool]:
    """Adds the first n words to the package's filter, and then asks for every word."""
    members = CuckooFilter.init_error_rate(error, capacity=n)
    for word in input[:n]:
        members.add(word)
    return [word in members for word in input]

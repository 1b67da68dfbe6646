import axprof
from boyermoore import search_string


@axprof.plugin
def occurrences(input: list[int], m: int) -> list[int]:
    """Looks for the first m bytes in the rest, with the package's search."""
    return list(search_string(bytes(input[:m]), bytes(input[m:])))

"""The values that have no native Python type."""

from dataclasses import dataclass, field

Scalar = bool | int | float | str
"""The value of a parameter."""


@dataclass
class Tensor:
    """A sparse tensor; a sparse matrix has order 2."""

    shape: list[int]
    """The length of each dimension."""
    coordinates: list[int]
    """One zero-based index per dimension for each entry, in lexicographic order of entries."""
    values: list[float] = field(default_factory=list)
    """One value per entry, or none when every entry is 1."""
    imaginary: list[float] = field(default_factory=list)
    """One imaginary part per entry, or none when the tensor is real."""

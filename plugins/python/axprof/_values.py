"""The values that have no native Python type, and what may stand for the others."""

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

DEEPEST = 32
"""How deep a result may nest."""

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


def hashable(key: Any) -> Any:
    return tuple(map(hashable, key)) if isinstance(key, list) else key


def field_names(value: Any) -> list[str]:
    """The fields of a dataclass or a named tuple, either of which stands for a record."""
    if is_dataclass(value):
        return [it.name for it in fields(value)]
    return list(getattr(value, "_fields", ()))


def unreturnable(value: object) -> TypeError:
    return TypeError(
        f"{value!r:.80} cannot be returned; "
        "return numbers, texts, or lists, dicts or dataclasses of them"
    )

"""Native values to and from the flat form in which they cross the boundary."""

import numbers
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, pairwise
from typing import Any

from wit_world.imports import types as wit

from ._functions import Function
from ._values import DEEPEST, Scalar, Tensor, field_names, hashable, unreturnable

_INTEGERS = range(-(2**63), 2**63)
_NATURALS = range(2**64)


def decode(nodes: list[wit.Node]) -> Any:
    return _take(iter(nodes))


def _take(nodes: Iterator[wit.Node]) -> Any:
    match next(nodes):
        case wit.Node_Numbers(cells):
            return cells.value
        case wit.Node_Texts(texts):
            return [texts.utf8[start:end].decode() for start, end in pairwise([0, *texts.ends])]
        case wit.Node_Rows(rows):
            return [rows.cells.value[start:end] for start, end in pairwise([0, *rows.ends])]
        case wit.Node_Matrix(matrix):
            width = matrix.columns
            return [matrix.cells[row * width : (row + 1) * width] for row in range(matrix.rows)]
        case wit.Node_Tensor(tensor):
            return Tensor(**vars(tensor))
        case wit.Node_Items(count):
            return [_take(nodes) for _ in range(count)]
        case wit.Node_Mapping():
            keys = map(hashable, _take(nodes))
            return dict(zip(keys, _take(nodes), strict=True))
        case wit.Node_Fields(names):
            return {name: _take(nodes) for name in names}
        case single:
            return single.value


def encode(value: Any) -> list[wit.Node]:
    return list(_nodes(value, 0))


def _nodes(value: Any, depth: int) -> Iterator[wit.Node]:
    if depth > DEEPEST:
        raise ValueError(f"the result nests more than {DEEPEST} deep")
    children: Iterable[Any] = ()
    if isinstance(value, bool):
        yield wit.Node_Boolean(value)
    elif isinstance(value, numbers.Integral) and (whole := int(value)) in _INTEGERS:
        yield wit.Node_Integer(whole)
    elif isinstance(value, numbers.Integral) and (whole := int(value)) in _NATURALS:
        yield wit.Node_Natural(whole)
    elif isinstance(value, str):
        # A lone surrogate must fail here, where the error can be shown.
        yield wit.Node_Text(value.encode().decode())
    elif hasattr(value, "__float__"):
        yield wit.Node_Real(float(value))
    elif isinstance(value, Tensor):
        reals = ([float(cell) for cell in part] for part in (value.values, value.imaginary))
        yield wit.Node_Tensor(wit.Tensor(list(value.shape), list(value.coordinates), *reals))
    elif isinstance(value, Mapping):
        yield wit.Node_Mapping()
        children = (list(value.keys()), list(value.values()))
    elif names := field_names(value):
        yield wit.Node_Fields(names)
        children = (getattr(value, name) for name in names)
    elif isinstance(value, Iterable):
        items = list(value)
        packed = _packed(items)
        yield packed or wit.Node_Items(len(items))
        children = () if packed else items
    else:
        raise unreturnable(value)
    for child in children:
        yield from _nodes(child, depth + 1)


def _packed(items: list[Any]) -> wit.Node | None:
    kinds = set(map(type, items))
    if kinds == {str}:
        texts = [item.encode() for item in items]
        return wit.Node_Texts(wit.Texts(b"".join(texts), list(accumulate(map(len, texts)))))
    if kinds and kinds <= {list, tuple}:
        cells = _numbers([cell for row in items for cell in row])
        ends = list(accumulate(map(len, items)))
        return wit.Node_Rows(wit.Rows(cells, ends)) if cells else None
    cells = _numbers(items)
    return wit.Node_Numbers(cells) if cells else None


def _numbers(cells: list[Any]) -> wit.Numbers | None:
    kinds = set(map(type, cells))
    if kinds <= {float}:
        return wit.Numbers_Reals(cells)
    if kinds == {int}:
        least, most = min(cells), max(cells)
        if least in _INTEGERS and most in _INTEGERS:
            return wit.Numbers_Integers(cells)
        if least in _NATURALS and most in _NATURALS:
            return wit.Numbers_Naturals(cells)
    return None


def scalar(value: Scalar) -> wit.Scalar:
    if isinstance(value, bool):
        return wit.Scalar_Boolean(value)
    if isinstance(value, int) and value in _INTEGERS:
        return wit.Scalar_Integer(value)
    return wit.Scalar_Text(value) if isinstance(value, str) else wit.Scalar_Real(float(value))


def parameters(function: Function) -> list[wit.Parameter]:
    return [
        wit.Parameter(it.name, it.summary, None if it.default is None else scalar(it.default))
        for it in function.parameters
    ]


def arguments(given: list[wit.Argument]) -> dict[str, Scalar]:
    return {argument.name: argument.value.value for argument in given}

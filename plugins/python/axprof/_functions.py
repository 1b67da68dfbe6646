"""The functions that the decorators have marked, and what their signatures say."""

import inspect
import typing
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, NamedTuple

from ._values import Scalar, Tensor

_SPEC_TYPES: dict[object, str] = {
    bool: "boolean",
    int: "real",
    float: "real",
    str: "text",
    Tensor: "tensor",
}


class Argument(NamedTuple):
    """One argument of a marked function. `Annotated[int, "text"]` gives it a summary."""

    name: str
    kind: object
    summary: str
    default: Scalar | None


class Function:
    """A marked function."""

    def __init__(self, call: Callable[..., Any]) -> None:
        self.call = call
        self.name = call.__name__
        self.summary = (inspect.getdoc(call) or "").partition("\n")[0]

    @cached_property
    def hints(self) -> dict[str, Any]:
        try:
            return typing.get_type_hints(self.call, include_extras=True)
        except NameError:
            # A name that is imported for type checking only.
            return {}

    @cached_property
    def arguments(self) -> dict[str, Argument]:
        found = {}
        for name, declared in inspect.signature(self.call).parameters.items():
            if declared.kind in (declared.VAR_POSITIONAL, declared.VAR_KEYWORD):
                continue
            kind, notes = self.hints.get(name), []
            if typing.get_origin(kind) is Annotated:
                kind, *notes = typing.get_args(kind)
            summary = next((note for note in notes if isinstance(note, str)), "")
            default = declared.default if isinstance(declared.default, Scalar) else None
            # With a default such as None, which a spec cannot write, it is the function's own.
            if default is not None or declared.default is declared.empty or name == "seed":
                found[name] = Argument(name, kind, summary, default)
        return found

    @property
    def parameters(self) -> list[Argument]:
        return [it for name, it in self.arguments.items() if name not in ("input", "seed")]

    @property
    def returns(self) -> str:
        return _spec_type(self.hints.get("return"))

    def bind(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The keyword arguments for a call, out of those `given`."""
        return {name: _convert(it, given[name]) for name, it in self.arguments.items()}


def _convert(argument: Argument, value: Any) -> Any:
    kind = argument.kind
    if kind is float and type(value) is int:
        return float(value)
    if kind in (bool, int, float, str) and type(value) is not kind:
        wanted = getattr(kind, "__name__", kind)
        raise TypeError(f"`{argument.name}` is {value!r:.80}, but is declared as {wanted}")
    return value


def _spec_type(hint: object) -> str:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (list, set, frozenset, Sequence) and parts:
        return f"list of ({_spec_type(parts[0])})"
    if origin in (dict, Mapping) and parts:
        return f"map from ({_spec_type(parts[0])}) to ({_spec_type(parts[1])})"
    return _SPEC_TYPES.get(hint, "any") if isinstance(hint, type) else "any"


plugins: list[Function] = []
generators: dict[str, Function] = {}
helpers: dict[str, Function] = {}
features: dict[str, Mapping[str, Mapping[str, Sequence[Scalar]]]] = {}

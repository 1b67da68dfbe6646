"""The functions that the decorators have marked, and what their signatures say."""

import inspect
import typing
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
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

    def __init__(self, call: Callable[..., Any], name: str = "") -> None:
        self.call = call
        self.name = name or call.__name__
        self.input = "input"
        self.summary = (inspect.getdoc(call) or "").partition("\n")[0]

    @cached_property
    def hints(self) -> dict[str, Any]:
        try:
            return typing.get_type_hints(self.call, include_extras=True)
        except (NameError, TypeError):
            # A name that is imported for type checking only, or a callable that has no hints.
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
            is_given = declared.default is declared.empty or name in (self.input, "seed")
            if default is not None or is_given:
                found[name] = Argument(name, kind, summary, default)
        return found

    @property
    def parameters(self) -> list[Argument]:
        return [it for name, it in self.arguments.items() if name not in (self.input, "seed")]

    @property
    def returns(self) -> str:
        return _spec_type(self.hints.get("return"))

    def bind(self, given: Mapping[str, Any]) -> Callable[[], Any]:
        """A call with the arguments that it takes, out of those `given`."""
        bound = {name: _convert(it, given[name]) for name, it in self.arguments.items()}
        return partial(self.call, **bound)


class PlainFunction(Function):
    """A function that is not marked. Its first argument is the input, whatever it is called."""

    def __init__(self, module: object, name: str) -> None:
        call = getattr(module, name, None)
        if not callable(call):
            known = ", ".join(public_functions(module)) or "none"
            raise LookupError(f"there is no function `{name}`; the file defines {known}")
        super().__init__(call, name)
        declared = list(inspect.signature(call).parameters.values())
        self.input = declared[0].name if declared and declared[0].name != "seed" else ""
        self.leading = [it.name for it in declared if it.kind is it.POSITIONAL_ONLY]

    def bind(self, given: Mapping[str, Any]) -> Callable[[], Any]:
        # Like that of a program, this seed suits any library.
        values = {**given, "seed": given["seed"] >> 33, self.input: given["input"]}
        bound = {name: _convert(it, values[name]) for name, it in self.arguments.items()}
        leading = [bound.pop(name) for name in self.leading if name in bound]
        return partial(self.call, *leading, **bound)


def public_functions(module: object) -> list[str]:
    own = getattr(module, "__name__", "")
    found = inspect.getmembers(module, inspect.isfunction)
    return [name for name, it in found if it.__module__ == own and not name.startswith("_")]


def finished(call: Callable[[], Any]) -> Any:
    """Makes `call`. A generator or the like has done no work yet, so it is read to its end."""
    result = call()
    return list(result) if hasattr(result, "__next__") else result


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

"""A worker for `--native`: calls one function, in the user's own Python, once for each request.

Each message is a line of JSON. What JSON lacks is an object with one key, which names its kind.
"""

import importlib.util
import json
import math
import numbers
import os
import pickle
import random
import sys
import traceback
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ._functions import Function, PlainFunction, finished, plugins, public_functions
from ._values import DEEPEST, Tensor, field_names, hashable, unreturnable

_SDK = os.path.dirname(__file__)


def serve() -> None:
    """The arguments are the SDK's folder, the user's file, and perhaps a function's name."""
    # The function's own input and output must not meet the messages.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def answer(kind: str, content: object) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        answers.write(json.dumps({kind: content}).encode() + b"\n")
        answers.flush()

    try:
        function = _load(*sys.argv[2:])
        listed = [
            (it.name, it.summary, None if it.default is None else _tagged(it.default, 0))
            for it in function.parameters
        ]
        answer(
            "described", {"name": function.name, "summary": function.summary, "parameters": listed}
        )
    except BaseException as error:  # noqa: BLE001
        answer("raised", _report(error))
        # The host ends a worker, once it has heard.
        requests.read()
        return
    kept = b""
    for request in requests:
        arguments, seed, given = json.loads(request, object_hook=_untagged)
        if given is not None:
            kept = pickle.dumps(given)
        # Each run gets a copy of its own, which it may change.
        values = {
            **arguments,
            "seed": seed,
            "input": pickle.loads(kept) if given is None else given,
        }
        try:
            _seed(seed)
            answer("returned", _tagged(finished(function.bind(values)), 0))
        except BaseException as error:  # noqa: BLE001
            answer("raised", _report(error))


def _load(path: str, name: str | None = None) -> Function:
    sys.argv[:] = [path]
    sys.path[0] = os.path.dirname(os.path.abspath(path))
    # If the function imports NumPy only as it runs, that is too late to seed it.
    with suppress(ImportError):
        importlib.import_module("numpy.random")
    # Every worker must draw the same numbers on import.
    _seed(0)
    spec = importlib.util.spec_from_file_location(os.path.basename(path).removesuffix(".py"), path)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(spec.name, module)
    spec.loader.exec_module(module)
    if name:
        return PlainFunction(module, name)
    if len(plugins) == 1:
        return plugins[0]
    names = public_functions(module)
    if len(names) != 1:
        raise LookupError(f"name the function, as in {path}:{names[0] if names else 'FUNCTION'}")
    return PlainFunction(module, names[0])


def _seed(seed: int) -> None:
    random.seed(seed)
    if numpy := sys.modules.get("numpy.random"):
        numpy.seed(seed >> 32)


def _report(error: BaseException) -> str:
    """Logs the traceback, and returns the message."""
    shown = traceback.TracebackException.from_exception(error)
    shown.stack[:] = [it for it in shown.stack if not it.filename.startswith((_SDK, "<frozen"))]
    print(*shown.format(), sep="", end="", file=sys.stderr)
    return f"{type(error).__name__}: {error}".encode(errors="replace").decode()


def _untagged(tagged: dict[str, Any]) -> Any:
    match tagged:
        case {"$real": text}:
            return float(text)
        case {"$map": [keys, values]} | {"$record": [keys, values]}:
            return dict(zip(map(hashable, keys), values, strict=True))
        case {"$tensor": parts}:
            return Tensor(*parts)
    return tagged


def _tagged(value: Any, depth: int) -> Any:
    def each(items: Iterable[Any]) -> list[Any]:
        return [_tagged(item, depth + 1) for item in items]

    if depth > DEEPEST:
        raise ValueError(f"the result nests more than {DEEPEST} deep")
    # Arrays and scalars of NumPy, and their like.
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value.encode().decode()
    if isinstance(value, numbers.Integral) and -(2**63) <= int(value) < 2**64:
        return int(value)
    if hasattr(value, "__float__"):
        return real if math.isfinite(real := float(value)) else {"$real": str(real)}
    if isinstance(value, Tensor):
        return {"$tensor": each((value.shape, value.coordinates, value.values, value.imaginary))}
    if isinstance(value, Mapping):
        return {"$map": [each(value.keys()), each(value.values())]}
    if names := field_names(value):
        return {"$record": [names, each(getattr(value, name) for name in names)]}
    if isinstance(value, Iterable):
        return each(value)
    raise unreturnable(value)

"""Write a plugin, generator or helper for axprof-host as one plain function.

The decorators return the function unchanged, so it can still be called and tested natively.

    @axprof.plugin
    def sampled_mean(input: list[float], samples: int = 100) -> float:
        return sum(random.choice(input) for _ in range(samples)) / samples

The argument called `input` gets the input, and one called `seed` gets the run's seed, with which
`random` is already seeded. The others are parameters.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from . import _functions
from ._meter import phase, unmetered
from ._values import Scalar, Tensor

__all__ = [
    "Scalar",
    "Tensor",
    "features",
    "generator",
    "helper",
    "phase",
    "plugin",
    "unmetered",
]

_F = TypeVar("_F", bound=Callable[..., Any])


def plugin(function: _F) -> _F:
    """Marks the function to check. A component has at most one."""
    _functions.plugins.append(_functions.Function(function))
    return function


def generator(function: _F) -> _F:
    """Marks a function that makes an input from its parameters, for `GENERATE`."""
    _functions.generators[function.__name__] = _functions.Function(function)
    return function


def helper(function: _F) -> _F:
    """Marks a function that a spec can call after `USE`, such as an exact oracle."""
    _functions.helpers[function.__name__] = _functions.Function(function)
    return function


def features(**levels: Mapping[str, Sequence[Scalar]]) -> Callable[[_F], _F]:
    """Says which of a generator's parameters controls each feature, and which values to try.

    For example, `@axprof.features(sparsity={"zeros": [0.0, 0.5, 0.9]})`.
    """

    def note(function: _F) -> _F:
        _functions.features[function.__name__] = levels
        return function

    return note

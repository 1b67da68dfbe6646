"""The interface `algorithm`."""

import gc
import random
import sys
from functools import partial
from typing import Any

from wit_world import exports
from wit_world.exports.algorithm import Description
from wit_world.imports import meter
from wit_world.imports.types import Argument, Node

from . import _wire
from ._errors import reported
from ._functions import plugins
from ._meter import metered

_loaded: dict[str, Any] = {}


class Algorithm(exports.Algorithm):
    def describe(self) -> Description:
        plugin = plugins[0]
        return Description(plugin.name, plugin.summary, _wire.parameters(plugin), None)

    @reported
    def load(self, input: list[Node]) -> None:
        _loaded["input"] = _wire.decode(input)
        # Otherwise the algorithm would pay for the collector's walks through the input.
        gc.freeze()

    @reported
    def run(self, arguments: list[Argument], seed: int) -> list[Node]:
        meter.pause()
        random.seed(seed)
        plugin = plugins[0]
        bound = plugin.bind({**_wire.arguments(arguments), **_loaded, "seed": seed})
        try:
            return _wire.encode(metered(meter, partial(_call, plugin.call, bound)))
        finally:
            sys.stdout.flush()


def _call(function: Any, bound: dict[str, Any]) -> Any:
    """Calls `function`. A generator or the like has done no work yet, so it is read to its end."""
    result = function(**bound)
    return list(result) if hasattr(result, "__next__") else result

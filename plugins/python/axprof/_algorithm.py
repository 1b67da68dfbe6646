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
from ._functions import finished, plugins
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
        call = plugins[0].bind({**_wire.arguments(arguments), **_loaded, "seed": seed})
        try:
            return _wire.encode(metered(meter, partial(finished, call)))
        finally:
            sys.stdout.flush()

"""The interfaces `generators` and `functions`."""

import random

from wit_world import exports
from wit_world.exports.functions import Signature
from wit_world.exports.generators import Feature, Generator
from wit_world.imports.types import Argument, Node

from . import _wire
from ._errors import reported
from ._functions import features, generators, helpers


class Generators(exports.Generators):
    def describe(self) -> list[Generator]:
        return [
            Generator(name, it.summary, _wire.parameters(it), _features(name))
            for name, it in generators.items()
        ]

    @reported
    def generate(self, name: str, arguments: list[Argument], seed: int) -> list[Node]:
        random.seed(seed)
        call = generators[name].bind({**_wire.arguments(arguments), "seed": seed})
        return _wire.encode(call())


def _features(generator: str) -> list[Feature]:
    return [
        Feature(name, parameter, [_wire.scalar(level) for level in levels])
        for name, controls in features.get(generator, {}).items()
        for parameter, levels in controls.items()
    ]


class Functions(exports.Functions):
    def describe(self) -> list[Signature]:
        return [
            Signature(name, it.summary, list(it.arguments), it.returns)
            for name, it in helpers.items()
        ]

    @reported
    def call(self, name: str, arguments: list[list[Node]]) -> list[Node]:
        # An instance serves many calls, whose results must not depend on their order.
        random.seed(0)
        helper = helpers[name]
        given = dict(zip(helper.arguments, map(_wire.decode, arguments), strict=True))
        return _wire.encode(helper.call(**given))

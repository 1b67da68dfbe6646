"""The interface `interpreter`."""

import marshal
import sys
import warnings
from types import CodeType, ModuleType

from axprof._errors import reported
from axprof._functions import PlainFunction, plugins
from wit_world import exports
from wit_world.exports.interpreter import Role, Role_Function, Role_Program

from . import finder, program, role

_opened: list[CodeType] = []


class Interpreter(exports.Interpreter):
    def compile(self, path: str, source: bytes, wanted: str | None) -> bytes:
        try:
            with warnings.catch_warnings(action="ignore"):
                return marshal.dumps(compile(source, path, "exec"))
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return b""

    @reported
    def examine(self, path: str) -> Role:
        finder.prefer_siblings(path)
        finder.code(path)
        return role.of(path)

    @reported
    def open(self, path: str, role: Role) -> None:
        finder.prefer_siblings(path)
        _opened.append(finder.code(path))
        if isinstance(role, Role_Program):
            return
        module = ModuleType(path.removesuffix(".py"))
        module.__file__ = path
        sys.modules.setdefault(module.__name__, module)
        exec(_opened[0], vars(module))
        if isinstance(role, Role_Function):
            plugins[:] = [PlainFunction(module, role.value)]
        elif len(plugins) != 1:
            raise LookupError(f"exactly one function must be under @axprof.plugin, in {path}")
        _ = plugins[0].arguments

    @reported
    def main(self) -> int:
        return program.run(_opened[0])

"""Imports modules from the host and from the saved standard library."""

import marshal
import os
import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import decode_source
from types import CodeType, ModuleType

from axprof import _errors, unmetered
from wit_world.imports import modules

from . import library

PACKAGES = "site-packages"


def install() -> None:
    sys.meta_path[:] = [*(it for it in sys.meta_path if it is not PathFinder), _Importer()]
    sys.path[:] = ["", library.ROOT, PACKAGES]


def prefer_siblings(script: str) -> None:
    """Lets a module beside `script` hide a standard one, even if that is already imported."""
    hidden = sys.modules.keys() & modules.siblings()
    hidden -= {script.removesuffix(".py"), "axprof", "__main__", *sys.builtin_module_names}
    if hidden:
        for name in [name for name in sys.modules if name.partition(".")[0] in hidden]:
            del sys.modules[name]


def source(path: str) -> bytes:
    return modules.read(path) or b""


def code(path: str) -> CodeType:
    if library.has(path):
        return library.code(path)
    _errors.sources[path] = partial(_lines, path)
    # A file that does not compile has no bytecode, and raises its error here.
    bytecode = modules.compiled(path)
    loaded: CodeType = marshal.loads(bytecode) if bytecode else compile(source(path), path, "exec")
    return loaded


def _lines(path: str) -> list[str]:
    try:
        return [line + "\n" for line in decode_source(source(path)).split("\n")]
    except (SyntaxError, UnicodeError):
        return []


def is_own(path: str) -> bool:
    """Whether `path` is the user's, and not that of a library."""
    return not path.startswith((library.ROOT + "/", PACKAGES + "/"))


def _exists(path: str) -> bool:
    is_standard = path.startswith(library.ROOT + "/")
    return library.has(path) if is_standard else modules.read(path) is not None


def _place(folder: str, name: str) -> str:
    path = os.path.normpath(os.path.join(folder, name))
    # A script's own folder is also its working folder, which is the root.
    return path if path.startswith(library.ROOT + "/") else path.lstrip("/")


class _Importer:
    def find_spec(
        self, name: str, folders: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        with unmetered():
            last = name.rpartition(".")[2]
            places = [_place(str(it), last) for it in (sys.path if folders is None else folders)]
            for place in places:
                for path, inner in ((f"{place}/__init__.py", [place]), (f"{place}.py", None)):
                    if _exists(path):
                        return self._spec(name, path, inner)
            portions = [place for place in places if modules.is_folder(place)]
            return self._spec(name, None, portions) if portions else None

    def _spec(self, name: str, path: str | None, folders: list[str] | None) -> ModuleSpec:
        spec = ModuleSpec(name, self if path else None, origin=path)  # type: ignore[arg-type]
        spec.submodule_search_locations, spec.has_location = folders, bool(path)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = module.__file__ or ""
        with unmetered():
            loaded = code(path)
            if not is_own(path):
                return exec(loaded, vars(module))
        # A program may do all its work at the top of one of its own modules.
        return exec(loaded, vars(module))

"""Shows an exception with the user's own lines."""

import linecache
import os
import sys
import traceback
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from componentize_py_types import Err
from wit_world.imports import log

_P = ParamSpec("_P")
_R = TypeVar("_R")

_FRAMES_SHOWN = 20
_SDK = os.path.dirname(__file__) + "/"

_sources: dict[str, list[str]] = {}


def keep_sources(folder: str) -> None:
    """Reads the modules imported from `folder` while building, since a run has no files."""
    for module in list(sys.modules.values()):
        path = getattr(module, "__file__", None) or ""
        if path.startswith(folder + "/"):
            _sources[path] = linecache.getlines(path)


def reported(export: Callable[_P, _R]) -> Callable[_P, _R]:
    """Turns what `export` raises into an error for the host."""

    @wraps(export)
    def guarded(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        try:
            return export(*arguments, **keywords)
        except BaseException as error:  # noqa: BLE001
            raise Err(_report(error)) from None

    return guarded


def _report(error: BaseException) -> str:
    """Logs the traceback, and returns the message with the innermost of the user's lines."""
    walked = traceback.walk_tb(error.__traceback__)
    frames = [
        (at.f_code, line) for at, line in walked if not at.f_code.co_filename.startswith(_SDK)
    ]
    place = ""
    for code, line in frames[-_FRAMES_SHOWN:]:
        # Each folder of modules is mounted as /0, /1 and so on while building.
        where = f"{code.co_filename.split('/', 2)[-1]}:{line}"
        source = _sources.get(code.co_filename, [])[line - 1 : line]
        log.write(f"{where}, in {code.co_name}" + "".join(f": {it.strip()}" for it in source))
        if source:
            place = f" ({where})"
    advice = ""
    if isinstance(error, ImportError):
        advice = "; a run has no files, so import it at the top of your module"
    message = f"{type(error).__name__}: {error}{place}{advice}"
    return message.encode(errors="replace").decode()

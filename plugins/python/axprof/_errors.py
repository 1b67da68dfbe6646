"""Shows an exception with the user's own lines."""

import linecache
import os
import re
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
_NATIVE = (
    "The sandbox can import installed packages that are pure Python, which NumPy is not.\n"
    "Trusted code can run outside it, in your own Python: axprof-host run --native FILE.py:FUNCTION"
)
_LACKED = (
    "The sandbox lacks this module, or this is a built plugin that does not import it at its top.\n"
    + _NATIVE.splitlines()[-1]
)

hidden = [os.path.dirname(__file__) + "/", "<frozen importlib"]
"""How the paths begin of the frames that are not the user's concern."""

sources: dict[str, Callable[[], list[str]]] = {}
"""For each of the user's files, a way to get its lines."""


def keep_sources(folder: str) -> None:
    """Reads the modules imported from `folder` while building, since a run has no files."""
    for module in list(sys.modules.values()):
        path = getattr(module, "__file__", None) or ""
        if path.startswith(folder + "/"):
            sources[path] = linecache.getlines(path).copy


def reported(export: Callable[_P, _R]) -> Callable[_P, _R]:
    """Turns what `export` raises into an error for the host."""

    @wraps(export)
    def guarded(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        try:
            return export(*arguments, **keywords)
        except BaseException as error:  # noqa: BLE001
            message, details = explain(error)
            if details != message:
                log.write(details)
            raise Err(message) from None

    return guarded


def explain(error: BaseException) -> tuple[str, str]:
    """The message with the innermost of the user's lines, and the traceback or else advice."""
    for path, read in sources.items():
        linecache.cache[path] = (0, None, read(), path)
    shown = traceback.TracebackException.from_exception(error)
    own = [
        it for it in shown.stack if it.filename in sources and "site-packages/" not in it.filename
    ]
    place = f" ({own[-1].filename}:{own[-1].lineno})" if own else ""
    # A package may fail in some other way while it looks for the cause.
    is_own = bool(own) and own[-1] is shown.stack[-1] and not isinstance(error, ImportError)
    if not is_own and (missing := _missing_module(error)):
        # Packages explain a failed import at great length, and for another cause than this.
        message, details = f"ModuleNotFoundError: {missing}{place}", _NATIVE
        if (missing.name or "").partition(".")[0] in sys.stdlib_module_names:
            details = _LACKED
    else:
        _trim(shown)
        message, details = f"{type(error).__name__}: {error}{place}", "".join(shown.format())
    return _plain(message), _plain(details.rstrip())


def _missing_module(error: BaseException | None) -> ModuleNotFoundError | None:
    for _ in range(_FRAMES_SHOWN):
        if error is None or isinstance(error, ModuleNotFoundError):
            return error
        error = error.__cause__ or error.__context__
    return None


def _trim(shown: traceback.TracebackException | None) -> None:
    if shown:
        kept = [frame for frame in shown.stack if not frame.filename.startswith(tuple(hidden))]
        shown.stack[:] = kept[-_FRAMES_SHOWN:]
        _trim(shown.__cause__ or shown.__context__)


def _plain(text: str) -> str:
    # Each folder of modules is mounted as /0, /1 and so on while building.
    return re.sub(r'(?<=["(])/\d+/', "", text).encode(errors="replace").decode()

"""Checks the claims of a spec from a test, under pytest or any other runner."""

import inspect
import json
import os
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

__all__ = ["NoVerdictError", "check"]

_File = str | os.PathLike[str]

# The exit codes for a claim that fails, and for one that is inconclusive.
_NOT_PASSED = (1, 3)


class NoVerdictError(Exception):
    """The check could not be made, as when the spec has a mistake."""


def check(
    subject: _File | Callable[..., object],
    *options: _File,
    spec: _File | None = None,
    params: Mapping[str, object] | None = None,
) -> dict[str, Any]:
    """Runs `axprof-host run`, and returns its JSON report if every claim passes.

    Otherwise it raises `AssertionError`, with the report's summary. `subject` is a function at the
    top of a module, or anything that the command takes. `options` are more of its arguments. Each
    of `params` is a value, or a list of them.
    """
    __tracebackhide__ = True
    command = [_program(), "run", *(os.fspath(it) for it in options)]
    if spec is not None:
        command.append(f"--spec={os.fspath(spec)}")
    command += [f"--param={name}={_written(value)}" for name, value in (params or {}).items()]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command += [f"--json={report}", "--", _name(subject)]
        ended = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        if ended.returncode in _NOT_PASSED:
            raise AssertionError(ended.stdout.strip())
        if ended.returncode != 0:
            raise NoVerdictError(ended.stderr.strip() or f"it exited with {ended.returncode}")
        passed: dict[str, Any] = json.loads(report.read_text(encoding="utf-8"))
        return passed


def _program() -> str:
    """The program that was installed with this module, or else the one on the path."""
    own = shutil.which("axprof-host", path=sysconfig.get_path("scripts"))
    found = own or shutil.which("axprof-host")
    if found is None:
        raise NoVerdictError("axprof-host is not on the path")
    return found


def _name(subject: _File | Callable[..., object]) -> str:
    if not callable(subject):
        return os.fspath(subject)
    function = inspect.unwrap(subject)
    is_named = inspect.isfunction(function) and function.__qualname__.isidentifier()
    file = inspect.getsourcefile(function) if is_named else None
    if file is None:
        raise NoVerdictError(f"{subject!r} is not a function at the top of a source file")
    return f"{file}:{function.__name__}"


def _written(value: object) -> str:
    """`value` as `--param` takes it."""
    if isinstance(value, list | tuple | range):
        return ",".join(map(_written, value))
    return json.dumps(value, ensure_ascii=False)

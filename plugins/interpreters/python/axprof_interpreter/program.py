"""Runs a script from top to bottom, as `python script.py` would."""

import atexit
import builtins
import io
import os
import sys
from contextlib import suppress
from functools import partial
from types import CodeType, ModuleType

from axprof._meter import metered
from wit_world.imports import meter

# While memory is measured, text passes in pieces this small, so that a buffer which is still
# filling does not look like growth.
_MEASURED_CHUNK_BYTES = 128

_stdin = io.TextIOWrapper(open(0, "rb", 8192, closefd=False), "utf-8")  # noqa: SIM115
_stdout = io.TextIOWrapper(open(1, "wb", 8192, closefd=False), "utf-8")  # noqa: SIM115


def run(code: CodeType) -> int:
    """Returns the exit status."""
    meter.pause()
    sys.argv[:1] = [code.co_filename]
    sys.stdin, sys.stdout = _stdin, _stdout
    vars(sys).update(__stdin__=_stdin, __stdout__=_stdout)
    if "AXPROF_MEASURE_MEMORY" in os.environ:
        _stdin._CHUNK_SIZE = _stdout._CHUNK_SIZE = _MEASURED_CHUNK_BYTES  # type: ignore[attr-defined]
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__file__=code.co_filename, __builtins__=builtins)
    status: int = metered(meter, partial(_to_end, code, main))
    return status


def _to_end(code: CodeType, main: ModuleType) -> int:
    try:
        exec(code, vars(main))
    except SystemExit as ended:
        if ended.code is None or isinstance(ended.code, int):
            return (ended.code or 0) % 256
        print(ended.code, file=sys.stderr)
        return 1
    finally:
        atexit._run_exitfuncs()
        for stream in (sys.stdout, _stdout):
            # The script may have closed or replaced it.
            with suppress(ValueError, AttributeError):
                stream.flush()
        # As at the end of Python itself, a file that the script holds is closed and so flushed.
        for held in list(vars(main).values()):
            if isinstance(held, io.IOBase):
                with suppress(ValueError, OSError):
                    held.flush()
    return 0

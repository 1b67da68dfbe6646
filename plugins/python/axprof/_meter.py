"""Tells the host which work is the algorithm's. Natively, and outside a run, it does nothing."""

import gc
import os
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

# While memory is measured, so that cycles which are garbage do not look like growth.
_OBJECTS_BETWEEN_COLLECTIONS = 50


class Host(Protocol):
    """The interface `meter`."""

    def phase(self, name: str) -> None: ...
    def pause(self) -> None: ...
    def resume(self) -> None: ...
    def heap(self, peak_bytes: int) -> None: ...


class _Run:
    """The meter during one call of the plugin."""

    def __init__(self, host: Host) -> None:
        self.host = host
        self.paused = False
        # Tracing costs fuel, so the host asks for it in a second run.
        self.counts_heap = "AXPROF_MEASURE_MEMORY" in os.environ
        self.free_bytes = 0

    def report_heap(self) -> None:
        if self.counts_heap and not self.paused:
            self.host.heap(max(tracemalloc.get_traced_memory()[1] - self.free_bytes, 0))
            tracemalloc.reset_peak()


_run: _Run | None = None


def phase(name: str) -> None:
    """Ends the open phase and charges what follows to `name`, for claims like `TIME query: k;`.

    A phase may be entered again. Its memory includes what earlier phases still hold.
    """
    if _run:
        _run.report_heap()
        _run.host.phase(name)


@contextmanager
def unmetered() -> Iterator[None]:
    """Leaves a `with` block's time and allocations uncharged. Grading charges them all the same."""
    run = _run
    if not run or run.paused:
        yield
        return
    run.host.pause()
    run.report_heap()
    run.paused, held = True, tracemalloc.get_traced_memory()[0]
    try:
        yield
    finally:
        run.free_bytes += tracemalloc.get_traced_memory()[0] - held
        tracemalloc.reset_peak()
        run.paused = False
        run.host.resume()


def _count_frames() -> None:
    """Gives each call a frame object, since nothing counts the memory of Python's own stack."""
    if sys.version_info >= (3, 12):
        tool, started = sys.monitoring.PROFILER_ID, sys.monitoring.events.PY_START
        sys.monitoring.use_tool_id(tool, "axprof")
        sys.monitoring.register_callback(tool, started, lambda _code, _offset: sys._getframe(1))
        sys.monitoring.set_events(tool, started)


def metered(host: Host, algorithm: Callable[[], Any]) -> Any:
    """Charges `algorithm`. The meter is paused before and after."""
    global _run
    _run = run = _Run(host)
    if run.counts_heap:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        _count_frames()
        tracemalloc.start()
    elif "AXPROF_COUNT_STEPS" in os.environ:
        gc.disable()
    host.resume()
    try:
        return algorithm()
    finally:
        host.pause()
        run.report_heap()
        tracemalloc.stop()
        _run = None

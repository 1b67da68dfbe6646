"""What happens once, while building. Every run starts from the state that it leaves."""

import gc
import importlib.util
import linecache
import os
import random

from ._errors import explain, keep_sources, sources
from ._functions import generators, helpers, plugins


def prepare(module: str, *, exports_plugin: bool) -> None:
    """Imports the user's `module`, and checks what it marks."""
    # Two builds of one source must draw the same numbers on import.
    random.seed(0)
    found = importlib.util.find_spec(module)
    path = (found.origin if found else None) or ""
    sources[path] = linecache.getlines(path).copy
    try:
        importlib.import_module(module)
    except Exception as error:  # noqa: BLE001
        raise SystemExit("\n".join(explain(error))) from None
    keep_sources(os.path.dirname(path))
    marked = [*plugins, *generators.values(), *helpers.values()]
    if not marked:
        raise SystemExit(f"{module}.py marks no function; put @axprof.plugin above one")
    # A file of helpers may import the plugin's module, without exporting the plugin.
    is_usable = len(plugins) == 1 if exports_plugin else bool(generators or helpers)
    if not is_usable:
        raise SystemExit(f"exactly one function must be under @axprof.plugin, in {module}.py")
    for function in marked:
        # Read now, so that no run spends time on it.
        _ = function.arguments
    gc.collect()
    gc.freeze()

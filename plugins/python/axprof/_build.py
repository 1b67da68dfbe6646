"""What happens once, while building. Every run starts from the state that it leaves."""

import gc
import importlib
import os

from ._errors import keep_sources
from ._functions import generators, helpers, plugins


def prepare(module: str, *, exports_plugin: bool) -> None:
    """Imports the user's `module`, and checks what it marks."""
    keep_sources(os.path.dirname(importlib.import_module(module).__file__ or ""))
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

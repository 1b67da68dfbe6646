"""CPython as an interpreter for axprof-host.

This package is imported once for each machine, and the state that it leaves is saved. Every run of
every script starts from that state.
"""

import gc
import os
import sys

from axprof import _errors
from axprof._algorithm import Algorithm

from . import finder, heap, library, stand_ins
from .interpreter import Interpreter

__all__ = ["Algorithm", "Interpreter"]

_errors.hidden.append(os.path.dirname(__file__) + "/")
library.keep()
stand_ins.install()
finder.install()
os.environ.clear()
sys.dont_write_bytecode = True
gc.collect()
gc.freeze()
heap.fill_holes()

"""Standard modules that WebAssembly lacks, and that packages import for rarely used features."""

import errno
import sys
from types import ModuleType


class _Mapping:
    def __init__(self, *arguments: object, **options: object) -> None:
        raise OSError(errno.ENOTSUP, "the sandbox cannot map memory; --native runs outside it")


def install() -> None:
    module = ModuleType("mmap", "It can be imported, but maps nothing.")
    vars(module).update(mmap=_Mapping, error=OSError, PAGESIZE=65536, ALLOCATIONGRANULARITY=65536)
    vars(module).update(ACCESS_DEFAULT=0, ACCESS_READ=1, ACCESS_WRITE=2, ACCESS_COPY=3)
    sys.modules["mmap"] = module

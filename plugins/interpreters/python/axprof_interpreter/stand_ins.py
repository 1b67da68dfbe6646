"""Parts of the standard library that the sandbox lacks, and that packages use in passing."""

import errno
import importlib.metadata
import importlib.util
import sys
from types import ModuleType


class _Mapping:
    def __init__(self, *arguments: object, **options: object) -> None:
        raise OSError(errno.ENOTSUP, "the sandbox cannot map memory; --native runs outside it")


def _version(distribution_name: str) -> str:
    """A script can read only modules, so a package that asks for its version learns of none."""
    module = distribution_name.replace("-", "_").partition(".")[0]
    if module not in sys.modules and importlib.util.find_spec(module) is None:
        raise importlib.metadata.PackageNotFoundError(distribution_name)
    return "0+unknown"


def install() -> None:
    importlib.metadata.version = _version
    module = ModuleType("mmap", "It can be imported, but maps nothing.")
    vars(module).update(mmap=_Mapping, error=OSError, PAGESIZE=65536, ALLOCATIONGRANULARITY=65536)
    vars(module).update(ACCESS_DEFAULT=0, ACCESS_READ=1, ACCESS_WRITE=2, ACCESS_COPY=3)
    sys.modules["mmap"] = module

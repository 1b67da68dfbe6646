"""The standard library, which a run has no files to read from."""

import importlib
import marshal
import os
import random
import site
import warnings
from types import CodeType

# These are saved ready to use. Any other is run again by each run that imports it.
_COMMON = """
    abc argparse array ast base64 bisect cmath collections collections.abc copy csv dataclasses
    datetime decimal enum fileinput fractions functools hashlib heapq io itertools json logging math
    numbers operator pathlib pickle pprint queue re secrets statistics string struct textwrap
    threading time typing unicodedata uuid weakref zlib __future__ encodings.ascii encodings.latin_1
"""

# What needs a screen, a terminal or an installation.
_LEFT_OUT = """
    __pycache__ _pyrepl curses ensurepip idlelib pydoc_data site-packages test tkinter
    turtledemo venv
"""

ROOT = os.path.dirname(random.__file__)

_bytecode: dict[str, bytes] = {}


def keep() -> None:
    for name in _COMMON.split():
        importlib.import_module(name)
    site.setquit()
    for folder, folders, files in os.walk(ROOT):
        folders[:] = sorted(set(folders) - set(_LEFT_OUT.split()))
        for path in sorted(f"{folder}/{name}" for name in files if name.endswith(".py")):
            with open(path, "rb") as file, warnings.catch_warnings(action="ignore"):
                _bytecode[path] = marshal.dumps(compile(file.read(), path, "exec"))


def has(path: str) -> bool:
    return path in _bytecode


def code(path: str) -> CodeType:
    loaded: CodeType = marshal.loads(_bytecode[path])
    return loaded

"""How kernels are compiled, and where their machine code is kept.

Two things here are outside numba's stable interface: the cache locators and the `_nrt` flag. So
pyproject.toml caps its version, and tests/engine/test_compiled.py tries both.
"""

import ast
import contextlib
import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import caching
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE, _ROOT = __name__.partition(".")[0], Path(__file__).parents[2]
_ENTRY = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and release the GIL so that the window stays smooth."""
    return _cached(numba.njit(_nrt=True, **_ENTRY)(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so needs no reference counts, which would outweigh its work."""
    return _cached(numba.njit(_nrt=False, **_ENTRY)(function))


def inner(function: Function) -> Function:
    """Part of a kernel, which allocates nothing. Called from Python, it runs as Python."""
    return register_jitable(_nrt=False, error_model="numpy", fastmath=False)(function)


def inlined(function: Function) -> Function:
    """An inner function that is never called, since handing it a large record would outweigh its work."""
    return register_jitable(_nrt=False, error_model="numpy", fastmath=False, forceinline=True)(function)


def vectorised(function: Function) -> Function:
    """An inner function whose sums may be reordered, so that the processor adds many terms at once."""
    reordered = {"reassoc", "contract", "nsz"}
    return register_jitable(_nrt=False, error_model="numpy", fastmath=reordered)(function)


def record_dtype(fields: type) -> np.dtype:
    """The array type for a class of annotated fields, which kernels read as attributes."""
    kinds = {float: np.float64, int: np.int64}
    return np.dtype([(name, kinds[kind]) for name, kind in inspect.get_annotations(fields).items()])


@cache
def _imports(source: Path) -> list[Path]:
    """The modules from which a source takes kernels or constants, which its machine code then holds."""
    found = []
    for node in ast.parse(source.read_bytes()).body:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(_PACKAGE):
            module = _ROOT.joinpath(*str(node.module).split("."))
            constants = any(alias.name.isupper() for alias in node.names)
            for file in (module.with_suffix(".py"), *(module / f"{alias.name}.py" for alias in node.names)):
                if file.is_file() and (constants or __name__.encode() in file.read_bytes()):
                    found.append(file)
    return found


@cache
def _stamp(source: Path) -> bytes:
    sources = [Path(__file__), source]
    for known in sources:
        sources += [file for file in dict.fromkeys(_imports(known)) if file not in sources]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).digest()


class _StampedWithCallees:
    """numba checks only a kernel's own file, and would run stale code after a callee's file changed."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        super().__init__(function, source)  # type: ignore[call-arg]
        self._source = Path(source)

    def get_source_stamp(self) -> bytes:
        return _stamp(self._source)


class ChosenFolder(_StampedWithCallees, caching.UserProvidedCacheLocator):
    """NUMBA_CACHE_DIR, if it is set."""


class BesideSource(_StampedWithCallees, caching.InTreeCacheLocator):
    """`__pycache__`, if it can be written."""


class UserCache(_StampedWithCallees, caching.UserWideCacheLocator):
    """The user's cache folder, for a read-only installation."""


_LOCATORS = ",".join(f"{__name__}.{locator.__name__}" for locator in (ChosenFolder, BesideSource, UserCache))


def _cached(compiled: Any) -> Any:
    usual, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, _LOCATORS
    with contextlib.suppress(RuntimeError):  # no folder can be written: compile at every start instead
        compiled.enable_caching()
    numba.config.CACHE_LOCATOR_CLASSES = usual
    return compiled

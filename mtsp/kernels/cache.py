"""Compiled kernels on disk, each under a digest of all that it is built from.

numba's own cache misses an edit to a step or a constant in another file, loads its whole compiler for a hit,
and can mix up two processes that save at once.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from mtsp.support.files import cache_folder, replace_file

_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}


class KernelCache(NullCache):
    """A file for each of a kernel's signatures."""

    def __init__(self, function: Callable[..., Any], compiler: str) -> None:
        self._function, self._compiler = function, compiler

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            data = self._path(signature, context).read_bytes()
        except OSError:
            return None
        if hashlib.sha256(data[32:]).digest() != data[:32]:  # Damaged machine code could do anything.
            return None
        return CompileResult._rebuild(context, *pickle.loads(data[32:]))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            return
        path, data = self._path(signature, compiled.target_context), serialize.dumps(compiled._reduce())
        with suppress(OSError):  # With no folder to write to, every start compiles.
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_file(path, hashlib.sha256(data).digest() + data)

    def _path(self, signature: Any, context: Any) -> Path:
        parts = _ingredients((self._function, signature, self._compiler), set())
        key = digest(context.codegen().magic_tuple(), *parts)
        return kernel_folder() / f"{self._function.__name__}-{key}"


@cache
def kernel_folder() -> Path:
    """One for each compiler: the libraries' versions, numba's settings, and this package."""
    versions = sys.version_info[:3], numba.__version__, llvmlite.__version__, np.__version__
    settings = bool(numba.config.BOUNDSCHECK), numba.config.OPT
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return cache_folder() / "kernels" / f"compiler-{digest(versions, settings, *sources)}"


def _ingredients(value: Any, seen: set[Any], attributes: tuple[str, ...] = ()) -> Iterator[object]:
    """What decides the machine code made from `value`: its code, and all the steps and constants it names."""
    inside: Any = ()
    if isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in _LIBRARIES and (value, attributes) not in seen:
            seen.add((value, attributes))
            inside = [vars(value)[name] for name in attributes if name in vars(value)]
    elif isinstance(value, numba.types.Type):
        yield str(value)  # It leaves out the names of a named tuple's fields.
        inside = (*getattr(value, "types", ()), getattr(value, "instance_class", None))
    elif callable(value) and hasattr(value, "__qualname__"):
        function, module = inspect.unwrap(value), getattr(value, "__module__", None) or "builtins"
        yield module, value.__qualname__, getattr(getattr(value, "inner", None), "targetoptions", None)
        yield getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
        if (
            inspect.isfunction(function)
            and module.partition(".")[0] not in _LIBRARIES
            and function not in seen
        ):
            seen.add(function)
            codes = list(_nested(function.__code__))
            attributes = tuple(name for code in codes for name in code.co_names)
            named = [function.__globals__[name] for name in attributes if name in function.__globals__]
            closed = [cell.cell_contents for cell in function.__closure__ or ()]
            inside = (*codes, function.__defaults__, *named, *closed)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_argcount
        inside = value.co_consts
    elif isinstance(value, tuple):
        yield len(value)
        inside = (type(value), *value)
    else:
        yield (value.dtype, value.tolist()) if isinstance(value, np.ndarray) else value
    for part in inside:
        yield from _ingredients(part, seen, attributes)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def digest(*parts: object) -> str:
    data = (part if isinstance(part, bytes) else repr(part).encode() for part in parts)
    return hashlib.sha256(b"\0".join(data)).hexdigest()[:16]

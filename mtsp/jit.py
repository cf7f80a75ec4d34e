"""How kernels are compiled and cached."""

import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Words = NDArray[np.uint64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
# An unsigned index spares the test for a negative one.
unsigned = cast(Callable[[Any], int], np.uint32)
# One width for all node numbers, so that a kernel is compiled once.
signed = cast(Callable[[Any], int], np.int64)

STEP_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True}
_PACKAGE = Path(__file__).parent


def cache_folder() -> Path:
    """Where compiled kernels and downloads are kept."""
    return Path(os.environ.get("MTSP_CACHE") or user_cache_path("mtsp"))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python or other kernels call. It releases the GIL and cannot allocate.

    Without numba's reference counting (`_nrt`), handing a tuple of arrays to a step is free.
    """
    compiled = numba.njit(nogil=True, _nrt=False, error_model="numpy")(function)
    if numba.config.DISABLE_JIT:
        return function
    usual_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_kernel_folder(Path(function.__code__.co_filename).parent))
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass  # No folder is writable: compile at every start.
    finally:
        numba.config.CACHE_DIR = usual_folder
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """Compile a part of a kernel, to be inlined into it."""
    return cast(_Function, numba.njit(**STEP_OPTIONS, no_cfunc_wrapper=True)(function))


@cache
def _kernel_folder(package: Path) -> Path:
    # numba misses an edit to a step in another file, so the folder is named after all that a kernel can see.
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    for path in sorted({*_PACKAGE.glob("*.py"), *package.glob("*.py")}):
        source = path.read_bytes()
        if re.search(rb"from mtsp.jit import .*(kernel|step)|@intrinsic\n", source):
            digest.update(source)
    return cache_folder() / "kernels" / digest.hexdigest()[:16]

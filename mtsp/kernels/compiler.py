"""How kernels are compiled.

Compile time is the first thing that a new user meets. So a function is compiled once for all its callers, and
gets the wrappers that Python needs only if Python calls it.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.compiler import Compiler

from mtsp.kernels.cache import KernelCache
from mtsp.kernels.linking import RolledCompiler, StepCompiler

_Function = TypeVar("_Function", bound=Callable[..., Any])
# An unsigned index spares the test for a negative one.
unsigned = cast(Callable[[Any], int], np.uint32)
# One width for node numbers that branches join.
signed = cast(Callable[[Any], int], np.int64)

# Without numba's reference counting (`_nrt`), handing a tuple of arrays to a step is free.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
STEP_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": True}
_DISPATCHERS: list[tuple[str, Any, Any]] = []


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL and cannot allocate. Kernels inline it."""
    return _compile_for_python(function, Compiler)


def rolled_kernel(function: _Function) -> _Function:
    """A kernel whose loops make few turns. Unrolled, they would take longer to begin than to run."""
    return _compile_for_python(function, RolledCompiler)


def step(function: _Function) -> _Function:
    """Compile a part of a kernel, to be inlined into it. Called from Python, it runs as Python."""
    return _compile_for_kernels(function, function, STEP_OPTIONS)


def rare_step(function: _Function) -> _Function:
    """A step that is not worth a copy wherever it is called."""
    return _compile_for_kernels(function, function, {**STEP_OPTIONS, "forceinline": False})


def chosen_by(field: str, without: _Function, given: _Function) -> _Function:
    """One of two steps, by whether a field of their first argument is None. The other is not compiled.

    That argument's class must be marked `by_reference`.
    """

    def chosen(first: Any, *rest: Any) -> Any:
        return (without if getattr(first, field) is None else given)(first, *rest)

    def dispatcher(kinds: Any) -> Any:
        return cast(Any, without if kinds[0].type_of(field) == types.none else given).inner

    if numba.config.DISABLE_JIT:
        return cast(_Function, chosen)
    inner = numba.njit(chosen)
    inner.get_call_template = lambda kinds, keywords: dispatcher(kinds).get_call_template(kinds, keywords)
    inner.get_overload = lambda kinds: dispatcher(kinds).get_overload(kinds)
    return cast(_Function, _face(chosen, chosen, inner))


def _compile_for_python(function: _Function, compiler: type) -> _Function:
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(nogil=True, pipeline_class=compiler, **_OPTIONS)(function)
    compiled._cache = KernelCache(function, compiler.__name__)
    return _compile_for_kernels(compiled, function, STEP_OPTIONS)


def _compile_for_kernels(for_python: Any, function: _Function, options: dict[str, Any]) -> _Function:
    if numba.config.DISABLE_JIT:
        return function
    inner = numba.njit(pipeline_class=StepCompiler, **options)(function)
    resolve = inner.get_call_template
    inner.get_call_template = lambda arguments, keywords: resolve(tuple(map(_widened, arguments)), keywords)
    _DISPATCHERS.append((function.__module__, inner, for_python))
    return cast(_Function, _face(for_python, function, inner))


def _face(for_python: Any, function: Any, inner: Any) -> Any:
    """Python calls `for_python` through it, and kernels call `inner`."""
    face: Any = functools.update_wrapper(functools.partial(for_python), function, updated=())
    # numba asks an object for `_numba_type_`, which refers to its dispatcher only weakly.
    face.inner, face._numba_type_ = inner, numba.typeof(inner)
    return face


def share_compiled(package: str) -> float:
    """Of a package's kernels and steps, as a measure of progress."""
    own = [both for module, *both in _DISPATCHERS if f"{module}.".startswith(f"{package}.")]
    return sum(any(getattr(one, "overloads", None) for one in both) for both in own) / max(1, len(own))


def _widened(kind: Any) -> Any:
    """Otherwise each constant, and each width of a number, would compile the callee again."""
    kind = types.unliteral(kind)
    return types.int64 if kind in (types.int32, types.uint32) else kind

"""What tells one version of a function from another. Its pickle would differ from one process to the next."""

import dis
import hashlib
import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np

_PLAIN = int | float | str | tuple | list | dict


def defining(function: Callable[..., Any]) -> Any:
    """What has a callable's name and code: itself, the function of a partial, or an object's class."""
    if isinstance(function, partial):
        return defining(function.func)
    return function if hasattr(function, "__name__") else type(function)


def text_of(function: Callable[..., Any], seen: tuple[object, ...] = ()) -> str:
    """Its source, the plain values and arrays that are bound to it, and the same of its module's helpers."""
    inner = inspect.unwrap(defining(function))
    bound = [getattr(function, name, None) for name in ("args", "keywords", "__defaults__", "__kwdefaults__")]
    code: object = inner.__name__
    used: dict[str, Any] = {}
    if inspect.isfunction(inner):  # Typed at a prompt, it has no source.
        code = [(one.co_code, one.co_names, one.co_consts) for one in _with_nested(inner.__code__)]
        used = _used_by(inner)
    elif inspect.ismethod(inner):
        used = {"self": type(inner.__self__)} | _attributes_of(inner.__self__)
    elif inspect.isclass(inner):
        used = (
            _attributes_of(inner) | _attributes_of(function) | {one.__name__: one for one in inner.__bases__}
        )
    seen = (*seen, inner)
    for name, value in sorted(used.items()):
        if isinstance(value, _PLAIN):
            bound.append((name, value))
        elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
            bound.append((name, value.shape, hashlib.sha256(value.tobytes()).hexdigest()))
        elif callable(value) and getattr(value, "__module__", None) == inner.__module__:
            bound.append(name if inspect.unwrap(defining(value)) in seen else text_of(value, seen))
    with suppress(OSError, TypeError):
        code = inspect.getsource(inner)
    return re.sub(r' at 0x\w+(, file ".*?", line \d+)?', "", f"{code}{bound}")


def _attributes_of(owner: object) -> dict[str, Any]:
    """Without those that Python adds, such as a class's line."""
    attributes = getattr(owner, "__dict__", {}).items()
    return {name: value for name, value in attributes if callable(value) or not name.startswith("__")}


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    """A lambda, a comprehension and an inner function each have their own."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


def _used_by(function: FunctionType) -> dict[str, Any]:
    steps = (step for code in _with_nested(function.__code__) for step in dis.get_instructions(code))
    names = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"} & function.__globals__.keys()
    return {name: function.__globals__[name] for name in names} | dict(
        inspect.getclosurevars(function).nonlocals
    )

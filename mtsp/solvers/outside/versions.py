"""What tells one version of a function from another. Its pickle would differ from one process to the next."""

import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

_PLAIN = int | float | str | tuple | list | dict


def defining(function: Callable[..., Any]) -> Any:
    """What has a callable's name and code: itself, the function of a partial, or an object's class."""
    if isinstance(function, partial):
        return defining(function.func)
    return function if hasattr(function, "__name__") else type(function)


def text_of(function: Callable[..., Any], seen: tuple[object, ...] = ()) -> str:
    """Its source, the plain values that are bound to it, and the same of the helpers in its module."""
    inner = inspect.unwrap(defining(function))
    bound = [getattr(function, name, None) for name in ("args", "keywords", "__defaults__", "__kwdefaults__")]
    bound += [getattr(function, "__dict__", None) if inspect.isclass(inner) else None]
    code: object = inner.__name__
    if inspect.isfunction(inner):
        compiled = inner.__code__  # Typed at a prompt, it has no source.
        code, seen = (compiled.co_code, compiled.co_names, compiled.co_consts), (*seen, inner)
        used = inspect.getclosurevars(inner)
        for name, value in sorted({**used.globals, **used.nonlocals}.items()):
            if isinstance(value, _PLAIN):
                bound.append((name, value))
            elif callable(value) and getattr(value, "__module__", None) == inner.__module__:
                bound.append(name if inspect.unwrap(defining(value)) in seen else text_of(value, seen))
    with suppress(OSError, TypeError):
        code = inspect.getsource(inner)
    return re.sub(r" at 0x\w+", "", f"{code}{bound}")

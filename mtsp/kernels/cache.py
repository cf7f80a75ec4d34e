"""Compiled kernels on disk.

numba's own cache misses an edit to a step or a constant in another file, loads its whole compiler for a hit,
and can mix up two processes that save at once.
"""

import hashlib
import os
import pickle
import re
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from mtsp.support.files import cache_folder, replace_file

PACKAGE = Path(__file__).parents[1]
_LOWER_LAYERS = ("support", "kernels", "model", "bounds")
_UNUSED_SECONDS = 30 * 86_400


class KernelCache(NullCache):
    """A file for each of a kernel's signatures."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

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
            if not path.parent.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                remove_outdated(path.parent)
            replace_file(path, hashlib.sha256(data).digest() + data)

    def _path(self, signature: Any, context: Any) -> Path:
        function = self._function
        key = _digest(function.__module__, function.__qualname__, signature, context.codegen().magic_tuple())
        return kernel_folder(Path(function.__code__.co_filename).parent) / f"{function.__name__}-{key}"


def sources_seen_from(folder: Path) -> tuple[str, list[Path]]:
    """A name for the group of kernels in `folder`, and every file that the layers let them be built from."""
    lower = [path for layer in _LOWER_LAYERS for path in (PACKAGE / layer).rglob("*.py")]
    parts = folder.relative_to(PACKAGE).parts if folder.is_relative_to(PACKAGE) else ()
    if parts and parts[0] in _LOWER_LAYERS:
        return "shared", lower
    if len(parts) > 1 and parts[0] == "solvers":
        return parts[1], [
            *lower,
            *PACKAGE.glob("solvers/*.py"),
            *(PACKAGE / "solvers" / parts[1]).rglob("*.py"),
        ]
    return f"other{_digest(folder)}", [*PACKAGE.rglob("*.py"), *folder.glob("*.py")]


@cache
def kernel_folder(folder: Path) -> Path:
    """Where the kernels written in `folder` are kept. Each installation has its own."""
    group, sources = sources_seen_from(folder)
    installation = f"mtsp-{_digest(PACKAGE, numba.__file__, numba.config.BOUNDSCHECK, numba.config.OPT)}"
    home = cache_folder() / "kernels" / installation
    with suppress(OSError):
        os.utime(home)
    version = _digest(numba.__version__, np.__version__, *(path.read_bytes() for path in sorted(sources)))
    return home / f"{group}-{version}"


def remove_outdated(current: Path) -> None:
    """The group's other versions, the first release's folders, and installations unused for a month."""
    group = current.name.rpartition("-")[0]
    outdated = [path for path in current.parent.glob(f"{group}-*") if path != current]
    for path in current.parents[1].iterdir():
        unused = path.name.startswith("mtsp-") and time.time() - path.stat().st_mtime > _UNUSED_SECONDS
        outdated += [path] if unused or re.fullmatch("[0-9a-f]{16}", path.name) else []
    for path in outdated:
        shutil.rmtree(path, ignore_errors=True)


def _digest(*parts: object) -> str:
    data = (part if isinstance(part, bytes) else repr(part).encode() for part in parts)
    return hashlib.sha256(b"\0".join(data)).hexdigest()[:16]

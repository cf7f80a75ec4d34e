"""The two kinds of outside solver: a command, and a Python function."""

import hashlib
import io
import os
import pickle
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np
import orjson

from mtsp.model.problem import Problem
from mtsp.solvers.outside.versions import text_of
from mtsp.support.errors import InputError
from mtsp.support.options import Option

OVERRUN = Option("overrun", float, "Overrun", "Seconds past the time limit that first routes may take.")
_REFERENCE = re.compile(r"\w+(\.\w+)*:\w+(\.\w+)*")
_SCRIPTS = (".py", ".sh", ".jl", ".r", ".jar", ".js")
_HOST = Path(__file__).with_name("host.py")


@dataclass(frozen=True)
class Command:
    """A program as a solver. It reads the problem from its input, and prints routes as lines of JSON.

    `arguments` are a list, or a text that is split as a shell would. It runs in `folder`.
    """

    arguments: str | Sequence[str | os.PathLike[str]]
    _: KW_ONLY
    folder: str | os.PathLike[str] = "."
    overrun: float | None = None

    def __post_init__(self) -> None:
        try:
            given = shlex.split(self.arguments) if isinstance(self.arguments, str) else self.arguments
            words = tuple(os.fsdecode(word) for word in given)
        except (TypeError, ValueError):
            words = ()
        if not words or any("\0" in word for word in words):
            raise InputError(f"A command is a program and its arguments, as texts, not {self.arguments!r}.")
        vars(self).update(arguments=words, folder=Path(self.folder).absolute())
        OVERRUN.checked(self.overrun)

    @property
    def words(self) -> list[str]:
        return [os.fspath(word) for word in self.arguments]

    @property
    def main(self) -> str:
        """Its script or, if it has none, its program."""
        return next((word for word in self.words if word.lower().endswith(_SCRIPTS)), self.words[0])

    def request(self, problem: Problem, time_limit: float, seed: int) -> bytes:
        from mtsp.model.distances import distance_matrix, is_tabulated

        fields = problem.saved_fields() | {"size": problem.size, "time_limit": time_limit, "seed": seed}
        del fields["matrix"], fields["roads"]
        request = io.BytesIO()
        request.write(orjson.dumps(fields, _plain, orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE))
        if is_tabulated(problem):
            np.savetxt(request, distance_matrix(problem), "%.17g")
        return request.getvalue()

    def digest(self) -> str:
        program = self.words[0]
        if not shutil.which(Path(self.folder, program) if os.path.dirname(program) else program):  # noqa: PTH120
            raise InputError(f"There is no program {program!r} that can be run.")
        with suppress(OSError):  # One that is found on PATH is known only by its name.
            return _digest(Path(self.folder, self.main).read_bytes())
        return ""


@dataclass(frozen=True)
class Function:
    source: str | bytes
    """`package.module:function`, or the function pickled. Only the run's own process loads it."""
    folder: Path | None = None
    """Where it runs, and where its module is looked for first."""
    overrun: float | None = None
    text: str = ""
    """Of a pickled one: its code, to tell one version from another."""

    @classmethod
    def of(cls, function: Callable[..., Any]) -> "Function":
        try:
            return cls(cloudpickle.dumps(function), Path.cwd(), text=text_of(function))
        except Exception as error:  # Any object may refuse in its own way.
            raise InputError(
                f"A solver runs in a process of its own, and this one cannot be sent there: {error}. "
                "Make that object inside the function, or put the function in a module."
            ) from error

    @property
    def words(self) -> list[str]:
        return [sys.executable, "-P", "-u", str(_HOST)]

    @property
    def _path(self) -> list[str]:
        """The folder of a function that has been imported here must not hide the module that it came from."""
        first = [str(self.folder), ""] if self.folder and isinstance(self.source, str) else []
        return [str(Path(folder).absolute()) for folder in (*first, *sys.path)]

    def request(self, problem: Problem, time_limit: float, seed: int) -> bytes:
        return pickle.dumps(self._path) + pickle.dumps((self.source, problem, time_limit, seed))

    def digest(self) -> str:
        if isinstance(self.source, bytes):
            return _digest(self.text.encode())
        module, before = self.source.partition(":")[0], sys.path
        try:
            sys.path = self._path
            found = find_spec(module) if is_reference(self.source) else None
        except Exception as error:  # To find a module is to import its package.
            raise InputError(f"Cannot import {module}: {type(error).__name__}: {error}.") from error
        finally:
            sys.path = before
        if not (found and found.has_location and found.origin):
            raise InputError(f"{self.source!r} names no function, as package.module:function, that is here.")
        return _digest(Path(found.origin).read_bytes())


Program = Command | Function


def is_reference(name: object) -> bool:
    return isinstance(name, str) and bool(_REFERENCE.fullmatch(name))


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _plain(value: Any) -> Any:
    """orjson takes no named tuple, and no mapping but a dict."""
    return list(value) if isinstance(value, tuple) else dict(value)

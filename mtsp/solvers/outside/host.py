"""A script that runs a user's function, and prints each of its answers as a line of JSON."""

import inspect
import json
import os
import pickle
import sys
import traceback
from collections.abc import Iterable, Iterator
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, TextIO


def _plain(value: Any) -> Any:
    """For a Result, a Solution, arrays, tensors and ranges. What is left is refused by the caller."""
    for name in ("solution", "activities", "routes"):
        if hasattr(value, name):
            return getattr(value, name)
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, Iterable) else repr(value)


def _answers(returned: Any) -> Iterator[Any]:
    if not inspect.isgenerator(returned):
        yield returned
    elif (last := (yield from returned)) is not None:
        yield last


def _serve(out: TextIO) -> None:
    sys.path[:] = pickle.load(sys.stdin.buffer)
    source, problem, time_limit, seed = pickle.load(sys.stdin.buffer)
    function = resolve_name(source) if isinstance(source, str) else pickle.loads(source)
    from mtsp.model.solution import Draft

    Draft(problem, [problem.crew.stops[:1]])  # Loads what measures routes, which is not the solver's time.
    print("\0ready", file=out, flush=True)
    for routes in _answers(function(problem, time_limit, seed)):
        print(json.dumps(routes, default=_plain), file=out, flush=True)


def _complain(error: BaseException) -> None:
    """The last line is what the caller quotes."""
    traceback.print_exception(error)
    *_, place = traceback.extract_tb(error.__traceback__)
    is_ours = place.filename == __file__ or place.filename.startswith("<frozen")
    file = "" if place.filename.startswith("<") else f" of {Path(place.filename).name}"  # A pickle has none.
    where = "" if is_ours else f" (in {place.name}, line {place.lineno}{file})"
    print(f"{type(error).__name__}: {' '.join(str(error).split())[:200]}{where}", file=sys.stderr)


if __name__ == "__main__":
    private = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # What the function prints is no answer.
    try:
        _serve(private)
    except BaseException as error:
        _complain(error)
        os._exit(1)
    os._exit(0)  # Python's own exit is slow, and would wait for the function's threads.

"""Chooses a writer by the extension, and saves whole files only."""

import os
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from mtsp.errors import InputError
from mtsp.formats.solutions.report import render_json
from mtsp.formats.solutions.saved import Outcome, solution_of
from mtsp.formats.solutions.sol import render_sol
from mtsp.problem import Problem


class Writer(NamedTuple):
    label: str
    media_type: str
    render: Callable[[Outcome], bytes]
    needs_map: bool = False

    def suits(self, problem: Problem) -> bool:
        return not self.needs_map or (problem.geographic and problem.coordinates is not None)


WRITERS = {
    ".json": Writer("JSON", "application/json", render_json),
    ".sol": Writer("VRPLIB", "text/plain", render_sol),
}


def render(outcome: Outcome, extension: str) -> bytes:
    """The bytes of a file with that extension, given with or without its dot."""
    return _writer(extension, solution_of(outcome).problem).render(outcome)


def write(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    """Save a solution or a result in the format of the path's extension. A failure leaves what was there."""
    check_destination(path, solution_of(outcome).problem)
    data = render(outcome, Path(path).suffix)
    target = Path(path).resolve()
    draft = target.with_name(f".mtsp-{secrets.token_hex(6)}.part")
    try:
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror or error}.") from error


def check_destination(path: str | os.PathLike[str], problem: Problem) -> None:
    """Refuse now what `write` would refuse after a long run."""
    _writer(Path(path).suffix, problem)
    target, complaint = Path(path).resolve(), None
    try:
        if target.is_dir():
            complaint = "it is a folder"
        elif not target.parent.is_dir():
            complaint = "its folder does not exist"
        elif not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
            complaint = "it or its folder is read-only"
    except OSError as error:
        complaint = error.strerror
    if complaint:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {complaint}.")


def _writer(extension: str, problem: Problem) -> Writer:
    writer = WRITERS.get("." + extension.lower().removeprefix("."))
    if writer is None:
        raise InputError(f"The extension must be one of {', '.join(WRITERS)}, not {extension!r}.")
    if not writer.suits(problem):
        raise InputError(f"{writer.label} needs latitudes and longitudes, and this problem has none.")
    return writer

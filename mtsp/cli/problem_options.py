"""SOURCE and every option that describes the problem, shared by the commands that read one."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mtsp.cli.flags import worded
from mtsp.cli.terminal import telling_progress
from mtsp.io.read.options import READ_OPTIONS, ROAD_OPTIONS, File
from mtsp.model.problem import PROBLEM_OPTIONS, Problem
from mtsp.model.rules import RULE_OPTIONS
from mtsp.model.understood import understood_text
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_BYTES

if TYPE_CHECKING:  # It brings in numba, which --help should not wait for.
    from mtsp.model.solution import Solution
    from mtsp.model.stored import StoredPlan

_STANDARD_INPUT = "-"
Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE",
        help="A file, a saved plan, the name of a sample or a public instance, or - for standard input.",
    ),
]
PROBLEM_PANELS = {
    "The problem": PROBLEM_OPTIONS,
    "The crew": RULE_OPTIONS,
    "Roads": ROAD_OPTIONS,
    "Reading the file (found out where not given)": READ_OPTIONS[len(ROAD_OPTIONS) :],
}


class ProblemRequest:
    def __init__(self, source: str, given: dict[str, Any]) -> None:
        """Takes its own options out of `given`."""
        names = [option.name for options in PROBLEM_PANELS.values() for option in options]
        self.source, self.options = source, {name: given.pop(name) for name in names if name in given}
        self._understood = ""

    @contextmanager
    def explaining_failures(self) -> Iterator[None]:
        """Once the file is read, an error also says what was understood, which is often its cause."""
        try:
            yield
        except InputError as error:
            if self._understood:
                error.add_note(self._understood)
            raise

    def refuse_overwriting(self, path: Path) -> None:
        inputs = [Path(self.source), *(value for value in self.options.values() if isinstance(value, Path))]
        is_input = path.exists() and path.resolve() in [name.resolve() for name in inputs]
        if self.source == _STANDARD_INPUT:
            with suppress(OSError):
                is_input |= os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
        if is_input:
            raise InputError(f"Cannot write {str(path)!r}: it is the input. Choose another name.")

    def read(self) -> Problem:
        from mtsp.io.sources import read

        is_piped = self.source == _STANDARD_INPUT
        source = File(sys.stdin.buffer.read(MOST_BYTES + 1), "stdin") if is_piped else self.source
        with telling_progress():
            problem = read(source, **self.options)
        self._understood = f"Understood: {understood_text(problem)}"
        return problem.replace(notes=map(worded, problem.notes))

    def read_solution(self, path: Path) -> "Solution":
        """Saved routes, which bring their own m and depot unless the options name them."""
        from mtsp.io.read.packing import file_at
        from mtsp.io.write.loading import load_solution

        adopt = {"salesmen", "depot"} - self.options.keys()
        return load_solution(self.read(), *file_at(path), adopt=adopt)

    def read_plan(self, path: Path, *, whole_team: bool) -> tuple[Problem, "StoredPlan"]:
        """The same for routes that may be of another day. With `whole_team`, they send nobody of it home."""
        from mtsp.io.read.packing import file_at
        from mtsp.io.write.loading import load_plan

        problem, adopt = self.read(), {"salesmen", "depot"} - self.options.keys()
        return load_plan(problem, *file_at(path), adopt=() if problem.team and whole_team else adopt)

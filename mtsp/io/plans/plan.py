"""What a plan holds."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mtsp.io.read.choices import Choices
from mtsp.io.read.edits import StopEdit
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft

PAGES = ("solve", "plan")


class SavedPlan(NamedTuple):
    name: str
    page: str
    reading: Reading
    """It opens from this, whatever a later release would make of the file, and without the map."""
    choices: Choices
    problem: Problem
    routes: Draft | None = None
    settings: tuple[Mapping[str, Any], ...] = ()
    """The keywords of `solve`: for one run, or for each entrant of a race."""
    step: str = ""
    instance: str | None = None
    file: File | None = None
    edits: tuple[StopEdit, ...] = ()
    unplaced: ReadOptions | None = None
    """While the file's addresses wait for the user: how it is read so far. There is no problem yet."""

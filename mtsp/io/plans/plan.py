"""What a plan holds."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.edits import StopEdit
from mtsp.io.read.on_roads import Measured, road_problem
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


def reading_of(problem: Problem, origin: str) -> tuple[Reading, Choices]:
    """For a problem that comes without its file."""
    choices = {name: getattr(problem, name) for name in NO_CHOICES}
    points, roads = problem.coordinates, problem.roads
    if roads is None or points is None or problem.matrix is None or problem.distances is None:
        return Reading(problem.replace(service=0.0, assigned=(), max_stops=None), origin), choices
    own = {name: getattr(problem, name) for name in ("name", "names", "columns", "depot", "salesman_names")}
    measured = Measured(
        road_problem(points, problem.matrix, problem.distances, roads), np.zeros(problem.size)
    )
    places = Problem.from_coordinates(points, geographic=True, **own)
    options = ReadOptions(roads=roads.source, profile=roads.profile)
    return Reading(places, origin, options=options, measured=measured), choices

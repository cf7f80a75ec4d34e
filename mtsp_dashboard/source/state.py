"""The problem that a tab works on. A change that fails leaves the last good one, and says why."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from mtsp import InputError, Problem, Solution, datasets, formats, sources
from mtsp.formats.options import File, ReadOptions
from mtsp.formats.problems import understand
from mtsp.formats.reading import Reading

_CHOICES = ("salesmen", "depot", "allow_idle", "rounding")


@dataclass(frozen=True)
class Origin:
    """A sample or public instance by name, a user's file, or neither: a problem handed over."""

    name: str | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)

    def read(self) -> Reading:
        if self.file is not None:
            return understand(self.file, self.options)
        return sources.open_name(self.name or "", self.options)


@dataclass
class Desk:
    origin: Origin
    reading: Reading
    problem: Problem
    wanted: dict[str, Any] = field(default_factory=dict)
    """The controls' values where they make no problem, as with too many salesmen."""
    complaint: InputError | None = None
    refused: Origin | None = None
    """A file that could not be read, kept so that the user can say how to."""
    own: tuple[Origin, Reading, Problem] | None = None
    """The user's last own problem, kept while they look at a sample."""
    loaded: Solution | None = None

    @property
    def choices(self) -> dict[str, Any]:
        return {name: getattr(self.problem, name) for name in _CHOICES} | self.wanted

    def choose(self, **choices: Any) -> None:
        """Change m, the depot, the idle rule or the rounding."""
        self.wanted |= choices
        try:
            changed = {
                name: value for name, value in self.wanted.items() if getattr(self.problem, name) != value
            }
            self.show(self.origin, self.reading, self.problem.replace(**changed) if changed else self.problem)
        except InputError as error:
            self.complaint, self.refused = error, None

    def open(self, origin: Origin) -> None:
        try:
            reading = origin.read()
            self.show(origin, reading, self._first_problem(origin, reading))
        except InputError as error:
            self.complaint, self.refused = error, origin if origin.file else None

    def correct(self, **options: Any) -> None:
        """Read the file again with other options."""
        origin = self.refused or self.origin
        self.attempt(lambda: self.open(replace(origin, options=replace(origin.options, **options))))

    def load(self, file: File) -> Solution:
        """Take saved routes, and their m and depot."""
        adopt = ("salesmen", "depot", "allow_idle")
        self.loaded = solution = formats.read_solution(self.problem, *file, adopt=adopt)
        self.show(self.origin, self.reading, solution.problem)
        return solution

    def attempt(self, change: Callable[[], object]) -> None:
        try:
            change()
        except InputError as error:
            self.complaint = error

    def show(self, origin: Origin, reading: Reading, problem: Problem) -> None:
        if self.loaded is not None and self.loaded.problem is not problem:
            self.loaded = _measured_again(self.loaded, problem) if reading is self.reading else None
        self.origin, self.reading, self.problem = origin, reading, problem
        self.wanted, self.complaint, self.refused = {}, None, None
        if origin.name is None:
            self.own = (origin, reading, problem)

    def _first_problem(self, origin: Origin, reading: Reading) -> Problem:
        """A file without an m keeps the one on the page. The same source, read again, keeps all choices."""
        now, places = self.problem, reading.places
        again = origin.file is self.origin.file and origin.name == self.origin.name
        salesmen = now.salesmen if again else reading.salesmen or now.salesmen
        idle = now.allow_idle and again
        unmoved = again and places.size == now.size and places.depot == self.reading.places.depot
        return reading.problem(
            salesmen if idle else min(salesmen, places.size - 1),
            now.depot if unmoved else places.depot,
            idle,
            now.rounding if again else "none",
        )


def _measured_again(solution: Solution, problem: Problem) -> Solution | None:
    try:
        return Solution(problem, solution.routes)
    except InputError:
        return None


def desk() -> Desk:
    if "source.desk" not in st.session_state:
        origin = Origin(datasets.samples()[0].name)
        reading = origin.read()
        st.session_state["source.desk"] = Desk(origin, reading, reading.problem())
    found: Desk = st.session_state["source.desk"]
    return found


def current_problem() -> Problem:
    """The last good problem: the same object until something changes."""
    return desk().problem


def loaded_solution() -> Solution | None:
    """The routes that the user loaded, measured for the current problem."""
    return desk().loaded


def set_depot(place: int) -> None:
    desk().choose(depot=int(place))


def set_problem(problem: Problem) -> None:
    if problem is not desk().problem:
        desk().show(Origin(), Reading(problem, "handed over by another page"), problem)

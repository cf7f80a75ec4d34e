"""The problem that a tab works on. A change that fails leaves the last good one, and says why."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import streamlit as st

from mtsp import InputError, Problem, Solution, datasets, formats
from mtsp.formats.choices import Choices
from mtsp.formats.options import AmbiguousError, File, SolutionGivenError
from mtsp.formats.reading import Reading
from mtsp.formats.rules.assignment import salesman_column
from mtsp.formats.rules.service import service_column
from mtsp_dashboard.source.opened import Opened, Origin, carried_over, the_files_own


@dataclass
class Desk:
    opened: Opened
    choices: Choices
    """The controls' values, also where they make no problem, as with too many salesmen."""
    complaint: InputError | None = None
    refused: Origin | None = None
    """A file that could not be read, kept so that the user can say how to."""
    own: Opened | None = None
    """The user's last own problem, kept while they look at a sample."""
    loaded: Solution | None = None

    @property
    def origin(self) -> Origin:
        return self.opened.origin

    @property
    def reading(self) -> Reading:
        return self.opened.reading

    @property
    def problem(self) -> Problem:
        return self.opened.problem

    @property
    def rule_columns(self) -> tuple[str | None, str | None]:
        team = tuple(member.name for member in self.problem.team)
        try:
            return service_column(self.reading), salesman_column(self.reading, team)
        except AmbiguousError:
            return None, None

    def choose(self, **changes: Any) -> None:
        if changes.get("team") and "salesmen" not in changes:
            changes["salesmen"] = len(changes["team"])
        self.choices = replace(self.choices, **changes)
        try:
            unchanged = self.choices == self.opened.choices
            self.show(self.opened if unchanged else Opened.of(self.origin, self.reading, self.choices))
        except InputError as error:
            self.complaint, self.refused = error, None

    def open(self, origin: Origin) -> None:
        with self._refusing(origin):
            reading, wishes = origin.read(), []
            if origin.file and self.origin.file and reading.places.unit == self.problem.unit:
                # Tomorrow's file is for the same crew.
                rules = {
                    rule: getattr(self.opened.choices, rule) for rule in ("speed", "open_routes", "max_stops")
                }
                wishes.append(
                    replace(
                        the_files_own(reading), salesmen=reading.salesmen or self.problem.salesmen, **rules
                    )
                )
            self._open(origin, reading, wishes)

    def reopen(self, origin: Origin, *, keep_depot: bool = True) -> None:
        """The same places, read another way or edited."""
        reading = origin.read()
        self._open(origin, reading, carried_over(self.opened, reading, keep_depot))

    def correct(self, **options: Any) -> None:
        """Read the file again with other options."""
        origin = self.refused or self.origin
        with self._refusing(origin):
            origin = replace(origin, options=replace(origin.options, **options))
            with self._refusing(origin):
                (self.reopen if origin.file is self.origin.file else self.open)(origin)

    @contextmanager
    def _refusing(self, origin: Origin) -> Iterator[None]:
        try:
            yield
        except SolutionGivenError as error:
            self.complaint, self.refused = error, None
            if origin.file:
                self.attempt(partial(self.load, origin.file))
        except InputError as error:
            self.complaint, self.refused = error, origin if origin.file else None

    def load(self, file: File) -> None:
        """Take saved routes, and their m and depot."""
        adopt = ("salesmen", "depot", "allow_idle")
        solution = formats.read_solution(self.problem, *file, adopt=adopt)
        choices = replace(self.opened.choices, **{name: getattr(solution.problem, name) for name in adopt})
        self.loaded = solution
        self.show(self.opened._replace(choices=choices, problem=solution.problem))

    def attempt(self, change: Callable[[], object]) -> None:
        try:
            change()
        except InputError as error:
            self.complaint, self.refused = error, None

    def show(self, opened: Opened) -> None:
        if self.loaded is not None and self.loaded.problem is not opened.problem:
            routes, self.loaded = self.loaded.routes, None
            if opened.reading is self.reading:
                with suppress(InputError):
                    self.loaded = Solution(opened.problem, routes)
        self.opened, self.choices, self.complaint, self.refused = opened, opened.choices, None, None
        if opened.origin.name is None:
            self.own = opened

    def _open(self, origin: Origin, reading: Reading, wishes: Sequence[Choices]) -> None:
        """With the first of `wishes` that makes a problem, at this page's m or else at the file's."""
        salesmen = min(self.problem.salesmen, reading.places.size - 1)
        tries = list(wishes)
        for choices in (*wishes[-1:], the_files_own(reading)):
            tries += [
                replace(choices, salesmen=m)
                for m in (len(reading.team) or reading.salesmen or salesmen, None)
            ]
        for choices in tries[:-1]:
            with suppress(InputError):
                return self.show(Opened.first(origin, reading, choices))
        return self.show(Opened.first(origin, reading, tries[-1]))


def desk() -> Desk:
    if "source.desk" not in st.session_state:
        origin = Origin(datasets.samples()[0].name)
        reading = origin.read()
        opened = Opened.first(origin, reading, the_files_own(reading))
        st.session_state["source.desk"] = Desk(opened, opened.choices)
    found: Desk = st.session_state["source.desk"]
    return found


def current_problem() -> Problem:
    """The last good problem: the same object until something changes."""
    return desk().problem


def choices() -> dict[str, Any]:
    """What the user wants. None for `service` or `assigned` leaves them to the file's columns."""
    return dict(vars(desk().choices))


def choose(**changes: Any) -> None:
    """Change some `choices`. If they make no problem, the last one stays, and `complaint` says why."""
    desk().choose(**changes)


def complaint() -> InputError | None:
    return desk().complaint


def place_names() -> tuple[str, ...]:
    return desk().problem.names


def needs_speed() -> bool:
    return desk().opened.needs_speed


def rule_columns() -> tuple[str | None, str | None]:
    """The titles of the file's times at the stops and of its fixed salesmen."""
    return desk().rule_columns


def loaded_solution() -> Solution | None:
    """The routes that the user loaded, measured for the current problem."""
    return desk().loaded


def set_depot(place: int) -> None:
    desk().choose(depot=int(place))


def set_problem(problem: Problem) -> None:
    if problem is not desk().problem:
        chosen = Choices(**{choice.name: getattr(problem, choice.name) for choice in fields(Choices)})
        bare = problem.replace(service=0.0, assigned=(), max_stops=None)
        desk().show(Opened(Origin(), Reading(bare, "handed over by another page"), chosen, problem))

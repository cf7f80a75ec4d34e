"""The problem that a tab works on. A change that fails leaves the last good one, and says why."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import streamlit as st

from mtsp import InputError, Problem, Solution
from mtsp.io import datasets
from mtsp.io.plans.plan import reading_of
from mtsp.io.read.choices import Choices
from mtsp.io.read.options import ROAD_OPTIONS, File, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.columns import rule_columns
from mtsp.io.write.loading import load_solution
from mtsp.model.rules import RULES

from .opened import Opened, ProblemSource, carried_over, the_files_own


@dataclass
class SourceState:
    opened: Opened
    choices: Choices
    """The controls' values, also where they make no problem, as with too many salesmen."""
    complaint: InputError | None = None
    refused: ProblemSource | None = None
    """A file that could not be read, kept so that the user can say how to."""
    own: Opened | None = None
    """The user's last own problem, kept while they look at a sample."""
    loaded: Solution | None = None
    withheld: ClassVar[frozenset[str]] = frozenset({"allow_unserved"})
    """The choices that its page does not offer."""

    @property
    def origin(self) -> ProblemSource:
        return self.opened.origin

    @property
    def reading(self) -> Reading:
        return self.opened.reading

    @property
    def problem(self) -> Problem:
        return self.opened.problem

    @property
    def rule_columns(self) -> dict[str, str]:
        """The titles that are in use, by the reading option that would name them."""
        return rule_columns(self.reading, tuple(member.name for member in self.problem.team))

    def choose(self, **changes: Any) -> None:
        if changes.get("team") and "salesmen" not in changes:
            changes["salesmen"] = len(changes["team"])
        self.choices = {**self.choices, **changes}
        try:
            unchanged = self.choices == self.opened.choices
            self.show(self.opened if unchanged else Opened.of(self.origin, self.reading, self.choices))
        except InputError as error:
            self.complaint, self.refused = error, None

    def open(self, origin: ProblemSource) -> None:
        with self._refusing(origin):
            reading = origin.read()
            self._open(origin, reading, self._wishes(origin, reading))

    def open_file(self, file: File) -> None:
        self.open(ProblemSource(file=file))

    def _wishes(self, origin: ProblemSource, reading: Reading) -> list[Choices]:
        """Tomorrow's file is for the same crew."""
        if not (origin.file and self.origin.file and reading.places.unit == self.reading.places.unit):
            return []
        rules = {rule.name: self.opened.choices[rule.name] for rule in RULES if rule.outlasts_places}
        return [the_files_own(reading) | rules | {"salesmen": reading.salesmen or self.problem.salesmen}]

    def reopen(self, origin: ProblemSource, *, keep_depot: bool = True) -> None:
        """The same places, read another way or edited."""
        reading = origin.read(self.reading.measured)
        self._open(origin, reading, carried_over(self.opened, reading, keep_depot))

    def correct(self, **options: Any) -> None:
        """Read the file again with other options."""
        origin = self.refused or self.origin
        if options.get("roads", "") is None:
            options |= dict.fromkeys(option.name for option in ROAD_OPTIONS)
        with self._refusing(origin):
            origin = replace(origin, options=replace(origin.options, **options))
            with self._refusing(origin):
                (self.reopen if origin.file is self.origin.file else self.open)(origin)

    @contextmanager
    def _refusing(self, origin: ProblemSource) -> Iterator[None]:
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
        solution = load_solution(self.problem, *file, adopt=adopt)
        choices = {**self.opened.choices, **{name: getattr(solution.problem, name) for name in adopt}}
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

    def _open(self, origin: ProblemSource, reading: Reading, wishes: Sequence[Choices]) -> None:
        """With the first of `wishes` that makes a problem, at this page's m or else at the file's."""
        salesmen = min(self.problem.salesmen, reading.places.size - 1)
        tries = list(wishes)
        for choices in (*wishes[-1:], the_files_own(reading)):
            tries += [
                {**choices, "salesmen": m}
                for m in (len(reading.team) or reading.salesmen or reading.fleet or salesmen, None)
            ]
        for choices in tries[:-1]:
            with suppress(InputError):
                return self.show(Opened.first(origin, reading, choices))
        return self.show(Opened.first(origin, reading, tries[-1]))


def source_state() -> SourceState:
    if "source.state" not in st.session_state:
        origin = ProblemSource(datasets.samples()[0].name)
        reading = origin.read()
        opened = Opened.first(origin, reading, the_files_own(reading))
        st.session_state["source.state"] = SourceState(opened, opened.choices)
    found: SourceState = st.session_state["source.state"]
    return found


def current_problem() -> Problem:
    """The last good problem: the same object until something changes."""
    return source_state().problem


def loaded_solution() -> Solution | None:
    """The routes that the user loaded, measured for the current problem."""
    return source_state().loaded


def set_depot(place: int) -> None:
    source_state().choose(depot=int(place))


def set_problem(problem: Problem) -> None:
    if problem is not source_state().problem:
        reading, choices = reading_of(problem, "handed over by another page")
        source_state().show(Opened(ProblemSource(options=reading.options), reading, choices, problem))

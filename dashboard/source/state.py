"""The problem that a tab works on. A change that fails leaves the last good one, and says why."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar

import streamlit as st

from mtsp import InputError, Problem, Salesman, Solution
from mtsp.io import datasets
from mtsp.io.plans.choices import reading_of
from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.options import ROAD_OPTIONS, File, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.columns import rule_columns
from mtsp.io.write.loading import load_solution
from mtsp.model.rules import RULES

from .opened import Opened, ProblemSource, carried_over, for_the_next_file


@dataclass
class SourceState:
    opened: Opened
    choices: Choices
    """The controls' values, also where they make no problem, as with too many salesmen."""
    complaint: InputError | None = None
    refused: ProblemSource | None = None
    """A file that makes no problem yet, kept so that the user can answer its question."""
    answers: dict[str, Any] = field(default_factory=dict)
    """The choices that were made for that file."""
    not_kept: tuple[str, ...] = ()
    """Why a team or rules did not fit the stops that were opened last."""
    own: Opened | None = None
    """The user's last own problem, kept while they look at a sample."""
    loaded: Solution | None = None
    withheld: ClassVar[frozenset[str]] = frozenset({"allow_unserved"})
    """The choices that its page does not offer."""
    keeps_its_team: ClassVar[bool] = False
    """Whether a team stays for the next file. Only a page that shows the team may do that."""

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
    def team(self) -> tuple[Salesman, ...]:
        """As it was typed, or else as the file has it."""
        return self.reading.team if self.choices["team"] is None else tuple(self.choices["team"])

    @property
    def rule_columns(self) -> dict[str, list[str]]:
        """The titles that bring rules, by the reading option that would name them."""
        problem = self.problem
        return rule_columns(self.reading, tuple(member.name for member in problem.team), tuple(problem.loads))

    def shown(self, rule: str) -> Any:
        """What the user chose, or else what the file gave."""
        return getattr(self.problem, rule) if self.choices[rule] is None else self.choices[rule]

    def choose(self, **changes: Any) -> None:
        if changes.get("team") and "salesmen" not in changes:
            changes["salesmen"] = len(changes["team"])
        self.choices = {**self.choices, **changes}
        try:
            unchanged = self.choices == self.opened.choices
            self.show(self.opened if unchanged else Opened.of(self.origin, self.reading, self.choices))
        except InputError as error:
            self.complaint, self.refused = error, None

    def open(self, origin: ProblemSource, **answers: Any) -> None:
        with self._refusing(origin, answers):
            reading, wishes = origin.read(), [NO_CHOICES]
            if origin.file:
                wishes = for_the_next_file(self.opened, reading, with_team=self.keeps_its_team)
            self._open(origin, reading, wishes, answers)

    def open_file(self, file: File) -> None:
        self.open(ProblemSource(file=file))

    def reopen(self, origin: ProblemSource, *, keep_depot: bool = True, **answers: Any) -> None:
        """The same places, read another way or edited."""
        reading = origin.read(self.reading)
        self._open(origin, reading, carried_over(self.opened, reading, keep_depot), answers)

    def correct(self, **options: Any) -> None:
        """Read the file again, with more answers: reading options, choices, or both."""
        origin, answers = (self.refused, self.answers) if self.refused else (self.origin, {})
        answers = answers | {name: options.pop(name) for name in NO_CHOICES if name in options}
        if options.get("roads", "") is None:
            options |= dict.fromkeys(option.name for option in ROAD_OPTIONS)
        if "team_file" in options:
            answers |= {"team": None, "salesmen": None}
        with self._refusing(origin, answers):
            origin = replace(origin, options=origin.options.answered(**options))
            with self._refusing(origin, answers):
                is_open = origin.file is self.origin.file and origin.name == self.origin.name
                (self.reopen if is_open else self.open)(origin, **answers)

    @contextmanager
    def _refusing(self, origin: ProblemSource, answers: dict[str, Any]) -> Iterator[None]:
        try:
            yield
        except SolutionGivenError as error:
            self.complaint, self.refused = error, None
            if origin.file:
                self.attempt(partial(self.load, origin.file))
        except InputError as error:
            is_own = origin.file or origin.options.team_file
            self.complaint, self.refused, self.answers = error, origin if is_own else None, answers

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

    def _open(
        self, origin: ProblemSource, reading: Reading, wishes: Sequence[Choices], answers: Choices
    ) -> None:
        """With the first of `wishes` that makes a problem. If none does, the last one says why."""
        not_kept: list[str] = []
        for choices in wishes:
            try:
                self.show(Opened.of(origin, reading, {**choices, **answers}))
            except InputError as error:
                if choices is wishes[-1]:
                    raise
                if any(choices[rule.name] for rule in RULES if rule.name != "capacity"):
                    not_kept.append(f"The crew that you had does not fit these stops. {error.message.text}")
            else:
                self.not_kept = tuple(not_kept[:1])
                return


def source_state() -> SourceState:
    if "source.state" not in st.session_state:
        origin = ProblemSource(datasets.samples()[0].name)
        st.session_state["source.state"] = SourceState(Opened.of(origin, origin.read()), NO_CHOICES)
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

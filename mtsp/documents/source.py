"""A source, the choices made about it, and the problem that they give."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

from mtsp.io import sources
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.choices import NO_CHOICES, Choices, make_problem
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.on_roads import measured
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.team import with_team_file
from mtsp.model.problem import Problem
from mtsp.model.rules import RULES
from mtsp.model.salesman import Salesman

_FIRST_ADDED = 10**6


@dataclass(frozen=True)
class ProblemSource:
    """A sample or public instance by name, a user's file, or neither: a problem handed over."""

    name: str | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    edits: tuple[StopEdit, ...] = ()

    def read(self, last: Reading | None = None) -> Reading:
        """The `last` reading of these places spares measuring their roads again."""
        if self.file is not None:
            reading = understand(self.file, self.options)
        elif self.name is not None or last is None:
            reading = sources.open_name(self.name or "", self.options)
        else:
            reading, team = replace(last, options=self.options), self.options.team_file
            return measured(with_team_file(reading, team) if team else reading)
        return measured(
            replace(reduce(edited, self.edits, reading), measured=last.measured if last else None)
        )


@dataclass(frozen=True, eq=False)
class Opened:
    origin: ProblemSource
    reading: Reading
    choices: Choices
    """Only what the user has said. All else is the file's, as on the command line."""
    problem: Problem

    @classmethod
    def of(cls, origin: ProblemSource, reading: Reading, choices: Choices = NO_CHOICES) -> "Opened":
        return cls(origin, reading, choices, make_problem(reading, choices))

    @classmethod
    def from_plan(cls, plan: SavedPlan) -> "Opened":
        origin = ProblemSource(plan.instance, plan.file, plan.reading.options, plan.edits)
        return cls(origin, plan.reading, plan.choices, plan.problem)

    def as_plan(self) -> SavedPlan:
        origin = self.origin
        plan = SavedPlan(self.problem.name, "solve", self.reading, self.choices, self.problem)
        return plan._replace(instance=origin.name, file=origin.file, edits=origin.edits)

    @cached_property
    def ids(self) -> list[int]:
        """For each place, a number that it keeps while others are added and removed."""
        edits = [(number, edit) for number, edit in enumerate(self.origin.edits) if edit.among is not None]
        ids = list(range(edits[0][1].among or 0 if edits else self.problem.size))
        for number, edit in edits:
            if edit.name is None:
                del ids[edit.place]
            elif edit.place == len(ids):
                ids.append(_FIRST_ADDED + number)
        return ids

    @property
    def next_id(self) -> int:
        return _FIRST_ADDED + len(self.origin.edits)

    def place_of(self, stop: int) -> int | None:
        return self.ids.index(stop) if stop in self.ids else None

    def place_to_edit(self, stop: int) -> int | None:
        """The id `next_id` is one past the last place."""
        return self.problem.size if stop == self.next_id else self.place_of(stop)

    @property
    def team(self) -> tuple[Salesman, ...]:
        """As it was given, with its bases by name, so that it fits other tables of these places."""
        given = self.reading.team if self.choices["team"] is None else self.choices["team"]
        names = self.problem.names
        return tuple(
            member._replace(start=names[int(at.start)], end=None if at.end is None else names[int(at.end)])
            for member, at in zip(given, self.problem.team, strict=True)
        )


def for_the_next_file(old: Opened, reading: Reading, *, with_team: bool) -> list[Choices]:
    """Tomorrow's file is for the same crew, in all that it does not state. Each is a try with less of it."""
    kept: dict[str, Any] = {"salesmen": old.choices["salesmen"]}
    is_alike = old.origin.file and reading.places.unit == old.reading.places.unit
    if is_alike:
        kept |= {rule.name: old.choices[rule.name] for rule in RULES if rule.outlasts_places}
        kept |= {"allow_idle": old.choices["allow_idle"], "capacity": old.choices["capacity"]}
    stated = stated_for_all(reading, reading.places.columns)[0]
    stated |= {
        "salesmen": reading.salesmen or reading.team,
        "capacity": reading.capacity or stated.get("capacity"),
    }
    crew = {**NO_CHOICES, **{name: value for name, value in kept.items() if not stated.get(name)}}
    has_team = is_alike and with_team and old.problem.team and not stated["salesmen"]
    return [*([crew | {"team": old.team}] if has_team else []), crew, crew | {"capacity": None}, NO_CHOICES]


def carried_over(old: Opened, reading: Reading, keep_depot: bool) -> list[Choices]:
    """The choices for the same places, read another way or edited: with the team, and then without."""
    names, places, choices = old.problem.names, reading.places, dict(old.choices)
    depot = names[old.problem.depot]
    is_chosen = keep_depot and choices["depot"] is not None and depot in places.names
    choices["depot"] = places.names.index(depot) if is_chosen else None
    if places.names != names:
        choices["team"] = choices["team"] and old.team
        choices["bases"] = tuple(names[base] for base in old.problem.bases if names[base] in places.names)
        choices["service"] = choices["service"] if isinstance(choices["service"], float | int) else None
    if choices["assigned"] is not None:
        moved, crew = places_by_name(names, places.names), old.problem.crew.names
        pins = ((moved[stop], who) for stop, who in old.problem.assigned if stop in moved)
        choices["assigned"] = tuple((stop, crew[who] if old.problem.team else who) for stop, who in pins)
    return [choices, choices | {"team": None, "assigned": None}]


def places_by_name(old: tuple[str, ...], new: tuple[str, ...]) -> dict[int, int]:
    if old == new:
        return {place: place for place in range(len(old))}
    uses, places = Counter(old + new), {name: place for place, name in enumerate(new)}
    return {place: places[name] for place, name in enumerate(old) if name in places and uses[name] == 2}

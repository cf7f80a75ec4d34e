"""A source, the choices made about it, and the problem that they give."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mtsp import Problem
from mtsp.io import sources
from mtsp.io.read.choices import NO_CHOICES, Choices, make_problem
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.service import SpeedNeededError, service_column
from mtsp.support.words import quoted


@dataclass(frozen=True)
class ProblemSource:
    """A sample or public instance by name, a user's file, or neither: a problem handed over."""

    name: str | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)

    def read(self) -> Reading:
        if self.file is not None:
            return understand(self.file, self.options)
        return sources.open_name(self.name or "", self.options)


class Opened(NamedTuple):
    origin: ProblemSource
    reading: Reading
    choices: Choices
    problem: Problem
    needs_speed: bool = False
    """The file's times at the stops are left out until there is a speed."""

    @classmethod
    def of(cls, origin: ProblemSource, reading: Reading, choices: Choices) -> "Opened":
        try:
            return cls(origin, reading, choices, make_problem(reading, choices))
        except SpeedNeededError:
            note = f"The times in {quoted(service_column(reading))} are left out until you give a speed."
            problem = make_problem(reading.adding({}, [note]), {**choices, "service": 0.0})
            return cls(origin, reading, choices, problem, needs_speed=True)

    @classmethod
    def first(cls, origin: ProblemSource, reading: Reading, choices: Choices) -> "Opened":
        """With a number of salesmen for the controls to show."""
        if choices["salesmen"] is None:
            choices = {**choices, "salesmen": cls.of(origin, reading, choices).problem.salesmen}
        return cls.of(origin, reading, choices)


def the_files_own(reading: Reading) -> dict[str, Any]:
    return {**NO_CHOICES, "depot": reading.places.depot, "team": reading.team}


def carried_over(old: Opened, reading: Reading, keep_depot: bool) -> list[Choices]:
    """The choices for the same places, read another way or edited: with the team, and then without."""
    names, places = old.problem.names, reading.places
    depot = names[old.problem.depot]
    chosen = keep_depot and old.problem.depot != old.reading.places.depot and depot in places.names
    choices = {**old.choices, "depot": places.names.index(depot) if chosen else places.depot}
    if places.names == names:
        return [choices, choices | {"team": (), "assigned": None}]
    positions = {name: place for place, name in enumerate(places.names)}
    team = tuple(
        member._replace(
            start=names[int(member.start)], end=None if member.end is None else names[int(member.end)]
        )
        for member in old.problem.team
    )
    pins = tuple(
        (positions[names[stop]], who) for stop, who in old.problem.assigned if names[stop] in positions
    )
    choices |= {
        "team": team,
        "service": choices["service"] if isinstance(choices["service"], float | int) else None,
        "assigned": None if choices["assigned"] is None else pins,
    }
    return [choices, choices | {"team": (), "assigned": None}]

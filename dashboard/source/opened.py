"""A source, the choices made about it, and the problem that they give."""

from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple

from mtsp import Problem
from mtsp.io import sources
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.choices import NO_CHOICES, Choices, make_problem
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.on_roads import Measured, measured
from mtsp.io.read.options import WINDOW_COLUMNS, File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.columns import rule_columns
from mtsp.io.read.rules.service import SpeedNeededError, service_column
from mtsp.model.units import ClockNeededError
from mtsp.support.messages import Note
from mtsp.support.words import quoted


@dataclass(frozen=True)
class ProblemSource:
    """A sample or public instance by name, a user's file, or neither: a problem handed over."""

    name: str | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    edits: tuple[StopEdit, ...] = ()

    def read(self, known: Measured | None = None) -> Reading:
        """Roads that are `known` need not be measured again."""
        if self.file is None:
            reading = sources.open_name(self.name or "", self.options)
        else:
            reading = understand(self.file, self.options)
        return measured(replace(reduce(edited, self.edits, reading), measured=known))


class Opened(NamedTuple):
    origin: ProblemSource
    reading: Reading
    choices: Choices
    problem: Problem
    left_out: tuple[str, ...] = ()
    """What the file has that counts only once routes are measured in time."""

    @classmethod
    def of(cls, origin: ProblemSource, reading: Reading, choices: Choices) -> "Opened":
        wanted, noted, left_out = dict(choices), reading, list[str]()
        if wanted["loads"] is False:
            wanted["capacity"] = None
        if reading.options.roads:
            wanted["speed"] = None
        while True:
            try:
                return cls(origin, reading, choices, make_problem(noted, wanted), tuple(left_out))
            except SpeedNeededError:
                note = f"The times in {quoted(service_column(reading))} are left out until you give a speed."
                wanted["service"], left_out = 0.0, [*left_out, "times at the stops"]
            except ClockNeededError as error:
                if wanted["windows"] is not True:
                    raise
                note = Note("The time windows are left out until routes are times.", *error.message.remedies)
                wanted["windows"], left_out = (), [*left_out, "time windows"]
            noted = noted.adding({}, [note])

    @classmethod
    def first(cls, origin: ProblemSource, reading: Reading, choices: Choices) -> "Opened":
        """With a number of salesmen for the controls to show."""
        if choices["salesmen"] is None:
            choices = {**choices, "salesmen": cls.of(origin, reading, choices).problem.salesmen}
        return cls.of(origin, reading, choices)

    @classmethod
    def from_plan(cls, plan: SavedPlan) -> "Opened":
        origin = ProblemSource(plan.instance, plan.file, plan.reading.options, plan.edits)
        return cls(origin, plan.reading, plan.choices, plan.problem)


def the_files_own(reading: Reading) -> dict[str, Any]:
    own = {"depot": reading.places.depot, "team": reading.team, "capacity": reading.capacity}
    return {**NO_CHOICES, **own, **switches_for(reading)}


def switches_for(reading: Reading) -> dict[str, bool]:
    """On the page, whatever a file has counts unless it is switched off."""
    columns = rule_columns(reading).keys()
    return {"loads": "load_column" in columns, "windows": bool(columns & {*WINDOW_COLUMNS.values()})}


def switches_after(old: Opened, reading: Reading) -> dict[str, bool]:
    had = switches_for(old.reading)
    return {rule: has and (old.choices[rule] or not had[rule]) for rule, has in switches_for(reading).items()}


def carried_over(old: Opened, reading: Reading, keep_depot: bool) -> list[Choices]:
    """The choices for the same places, read another way or edited: with the team, and then without."""
    names, places = old.problem.names, reading.places
    depot = names[old.problem.depot]
    chosen = keep_depot and old.problem.depot != old.reading.places.depot and depot in places.names
    choices = {
        **old.choices,
        **switches_after(old, reading),
        "depot": places.names.index(depot) if chosen else places.depot,
    }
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

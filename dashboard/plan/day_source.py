"""The Plan page's problem: as on Solve, but opened with a dispatcher's defaults, and edited stop by stop."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mtsp import InputError, Problem
from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.on_roads import NotOnRoadsError, measured
from mtsp.io.read.options import ROAD_OPTIONS, File, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.team import team_beside_the_stops
from mtsp.model.rules import RULES

from ..audience import offered_roads
from ..source.opened import Opened, ProblemSource, switches_after, the_files_own
from ..source.state import SourceState

USUAL_KMH, USUAL_SALESMEN = 30.0, 3


class DaySource(SourceState):
    withheld = frozenset[str]()
    team_notes: tuple[str, ...] = ()
    not_kept: tuple[str, ...] = ()
    """Why a team or rules did not fit the stops that were opened last."""

    @classmethod
    def blank(cls) -> "DaySource":
        places = Problem.from_coordinates([(0, 0), (1, 1)])
        return cls(Opened(ProblemSource(), Reading(places, ""), NO_CHOICES, places), NO_CHOICES)

    def __bool__(self) -> bool:
        """Whether any stops have been opened."""
        return bool(self.reading.format)

    def open_file(self, file: File) -> None:
        """Tomorrow's stops lie on the same roads."""
        last = (self.refused or self.origin).options
        roads = {option.name: getattr(last, option.name) for option in ROAD_OPTIONS}
        if not (self.refused or self.origin.file):
            roads["roads"] = next(iter(offered_roads()), None)
        self.open(ProblemSource(file=file, options=ReadOptions(**roads)))
        if isinstance(self.complaint, NotOnRoadsError):
            self.open(ProblemSource(file=file))

    def edit(self, edit: StopEdit) -> None:
        """Raises if that makes no problem, and then changes nothing."""
        old, reading = self.opened, measured(edited(self.reading, edit))
        moved, problem = edit.new_places(old.problem.size), old.problem
        team = tuple(
            own._replace(
                start=moved[int(placed.start)], end=None if placed.end is None else moved[int(placed.end)]
            )
            for own, placed in zip(old.choices["team"], problem.team, strict=True)
        )
        choices = {**old.choices, **switches_after(old, reading), "team": team, "depot": moved[problem.depot]}
        if choices["assigned"] is not None:
            choices["assigned"] = tuple((moved[stop], who) for stop, who in problem.assigned if stop in moved)
        self.show(Opened.of(replace(old.origin, edits=(*old.origin.edits, edit)), reading, choices))

    def _open(self, origin: ProblemSource, reading: Reading, wishes: Sequence[Choices]) -> None:
        """The first wish that makes a problem. If none does, the last one says why."""
        not_kept: list[str] = []
        for choices in wishes:
            try:
                self.show(Opened.first(origin, reading, choices))
            except InputError as error:
                if choices is wishes[-1]:
                    raise
                if any(choices[rule] for rule in ("team", "capacity", "shift", "assigned")):
                    not_kept.append(f"The team does not fit these stops, so check it. {error.message.text}")
            else:
                self.not_kept = tuple(not_kept[:1])
                return

    def _wishes(self, origin: ProblemSource, reading: Reading) -> list[Choices]:
        """The workbook's own team, or else yesterday's crew, or else a few who are all alike."""
        places = reading.places
        own: dict[str, Any] = the_files_own(reading) | {"allow_idle": True, "team": ()}
        needs_speed = places.on_the_globe or places.unit == "km"
        own |= {"speed": USUAL_KMH if needs_speed else None, "salesmen": reading.salesmen or reading.fleet}
        wishes: list[Choices] = [own | {"salesmen": own["salesmen"] or USUAL_SALESMEN}, own]
        team, self.team_notes = (
            team_beside_the_stops(origin.file, places.unit) if origin.file else (reading.team, ())
        )
        if team:
            wishes.insert(0, own | {"team": team, "salesmen": len(team)})
        elif (
            origin.file and self.origin.file and places.unit == self.reading.places.unit and not reading.fleet
        ):
            old, names = self.opened.choices, self.problem.names
            crew = own | {rule.name: old[rule.name] for rule in RULES if rule.outlasts_places}
            crew |= {"salesmen": old["salesmen"], "capacity": own["capacity"] or old["capacity"]}
            team = tuple(
                member._replace(
                    start=names[int(at.start)], end=None if at.end is None else names[int(at.end)]
                )
                for member, at in zip(old["team"], self.problem.team, strict=True)
            )
            wishes[:0] = [crew | {"team": team}, crew]
        return wishes

"""The Plan page's problem: as on Solve, but on roads, and edited stop by stop."""

from dataclasses import replace

from mtsp import Problem
from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.on_roads import NotOnRoadsError, measured
from mtsp.io.read.options import ROAD_OPTIONS, File, ReadOptions
from mtsp.io.read.reading import Reading

from ..audience import offered_roads
from ..source.opened import Opened, ProblemSource
from ..source.state import SourceState


class DaySource(SourceState):
    withheld = frozenset[str]()
    keeps_its_team = True

    @classmethod
    def blank(cls) -> "DaySource":
        places = Problem.from_coordinates([(0, 0), (1, 1)])
        return cls(Opened(ProblemSource(), Reading(places, ""), NO_CHOICES, places), NO_CHOICES)

    def __bool__(self) -> bool:
        """Whether any stops have been opened."""
        return bool(self.reading.format)

    @property
    def asks_about_the_team(self) -> bool:
        """Whether a team's file for the stops on show waits for an answer."""
        waiting = self.refused
        return bool(
            waiting
            and waiting.file is self.origin.file
            and waiting.options.team_file is not self.origin.options.team_file
        )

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
        edit = edit._replace(among=self.problem.size)
        old, reading = self.opened, measured(edited(self.reading, edit))
        moved, problem = edit.new_places(old.problem.size), old.problem
        choices = dict(old.choices)
        choices["team"] = choices["team"] and tuple(
            own._replace(start=moved[int(at.start)], end=None if at.end is None else moved[int(at.end)])
            for own, at in zip(choices["team"], problem.team, strict=True)
        )
        choices["depot"] = None if choices["depot"] is None else moved[problem.depot]
        if choices["assigned"] is not None:
            choices["assigned"] = tuple((moved[stop], who) for stop, who in problem.assigned if stop in moved)
        self.show(Opened.of(replace(old.origin, edits=(*old.origin.edits, edit)), reading, choices))

"""What Solve and Plan work on: a problem with its routes, their history, the settings and all runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple, Self

from mtsp.documents.members import Keepable, head_members
from mtsp.documents.packing import Packed, packed_source
from mtsp.documents.source import Opened, ProblemSource
from mtsp.engine.snapshot import Progress, Result
from mtsp.io.archive import Members
from mtsp.io.plans.members import saved_choices
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.plans.store import Listing
from mtsp.io.read.choices import NO_CHOICES, Choices
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.finding import rule_columns
from mtsp.io.write.sheets import sheet_digests
from mtsp.model.clock import clock_of, rounded_text
from mtsp.model.lines import driven_legs
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.model.solution import Draft, Solution
from mtsp.planning.under_way import now_of
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.errors import InputError
from mtsp.support.words import counted, head_count
from mtsp.teaching.replay import Recording

Routes = tuple[tuple[int, ...], ...]
Fields = Mapping[str, Any]
"""The keywords of `solve`, as they were typed."""


@dataclass(frozen=True, eq=False)
class Version:
    source: Packed[Opened]
    activities: Routes | None = None
    """The routes with their reloads. After a change by hand, they may break rules."""
    run: int | None = None
    """The number of the run that they came from."""
    agreed: "Version | None" = None
    """While this one is a proposal: the one that the salesmen have."""

    @cached_property
    def draft(self) -> Draft | None:
        return None if self.activities is None else Draft(self.source.value.problem, self.activities)

    @cached_property
    def sheets(self) -> dict[str, str]:
        """By name, a digest of each sheet."""
        return sheet_digests(self.draft, clock_of(self.draft.problem)) if self.draft else {}

    def is_as(self, other: "Version") -> bool:
        """Whether it is a proposal or not."""
        return self.source is other.source and (self.activities, self.run) == (other.activities, other.run)


Step = tuple[Version, tuple[Fields, ...]]
"""What Undo and Redo step between: a version, and the entrants."""


@dataclass(frozen=True, eq=False)
class KeptRun:
    """Also routes that were loaded or made by hand, which have no recording."""

    number: int
    group: int
    """The number of the first of those that were started together."""
    version: Version
    problem_key: str
    facts: Mapping[str, Any]
    """What the list of runs shows, so that it need not be unpacked."""
    recording: Packed[Recording] | None = None

    @property
    def latest(self) -> Result | None:
        return self.recording.value.result if self.recording else None

    @property
    def points(self) -> tuple[Progress, ...]:
        return self.latest.history if self.latest else ()


class Pending(NamedTuple):
    """What makes no problem yet: a file with a question, or else choices that do not fit."""

    origin: ProblemSource | None
    choices: Choices
    complaint: InputError | None
    """None after it was opened from the store, until it is tried again."""


_NOTHING = Problem.from_coordinates([(0, 0), (1, 1)])
BLANK = Version(packed_source(Opened(ProblemSource(), Reading(_NOTHING, ""), NO_CHOICES, _NOTHING)))


@dataclass(frozen=True, eq=False)
class Document(Keepable):
    page: str
    """Where it was changed last."""
    now: Version = BLANK
    past: tuple[Step, ...] = ()
    future: tuple[Step, ...] = ()
    """The next one first."""
    runs: tuple[KeptRun, ...] = ()
    aside: int | None = None
    """A run that is on show, although the problem was changed while it went on."""
    entrants: tuple[Fields, ...] = ({"algorithm": "csa"},)
    """On Solve: one, or those of a race."""
    seconds: float | None = None
    """On Plan: for a search. None is the usual time."""
    maps: Mapping[str, str] = field(default_factory=dict)
    """For what each map of p and θ was made, and the id of its experiment."""
    printed: Mapping[str, str] = field(default_factory=dict)
    """By name, the digest of the sheet that each salesman has."""
    pending: Pending | None = None
    not_kept: tuple[str, ...] = ()
    """Why the crew of the file before did not fit."""
    first_name: str = ""
    """From a plan's file. Once it is kept, the store has its name."""

    @property
    def opened(self) -> Opened:
        return self.now.source.value

    @property
    def origin(self) -> ProblemSource:
        return self.opened.origin

    @property
    def reading(self) -> Reading:
        return self.opened.reading

    @property
    def problem(self) -> Problem:
        """The last good one: the same object until something changes."""
        return self.opened.problem

    @property
    def has_stops(self) -> bool:
        return bool(self.reading.format)

    @property
    def instance(self) -> str | None:
        """The sample or public instance, unless its stops were edited."""
        return None if self.origin.edits else self.origin.name

    @property
    def refused(self) -> ProblemSource | None:
        return self.pending.origin if self.pending else None

    @property
    def last_tried(self) -> ProblemSource:
        return self.refused or self.origin

    @property
    def complaint(self) -> InputError | None:
        return self.pending.complaint if self.pending else None

    @property
    def misfit(self) -> InputError | None:
        """Why the choices on show make no problem. Nothing may be solved without them."""
        return None if self.refused else self.complaint

    @property
    def asks_about_the_team(self) -> bool:
        """Whether a team's file for the stops on show waits for an answer."""
        waiting, origin = self.refused, self.origin
        return bool(
            waiting and waiting.file == origin.file and waiting.options.team_file != origin.options.team_file
        )

    @property
    def choices(self) -> Choices:
        """The controls' values, also where they make no problem, as with too many salesmen."""
        return self.pending.choices if self.pending and not self.refused else self.opened.choices

    @property
    def team(self) -> tuple[Salesman, ...]:
        """As it was typed, or else as the file has it."""
        return self.reading.team if self.choices["team"] is None else tuple(self.choices["team"])

    @property
    def is_compact(self) -> bool:
        """Plan shares this setting with Solve's hybrid."""
        return bool(self.entrants[0].get("compact")) and self.problem.coordinates is not None

    @property
    def is_under_way(self) -> bool:
        return self.now.draft is not None and now_of(self.now.draft) is not None

    @property
    def is_handed_out(self) -> bool:
        """From then on, a new plan stays close to this one, and is only a proposal."""
        return self.page == "plan" and bool(self.now.draft) and (self.is_under_way or bool(self.printed))

    @property
    def styles(self) -> list[int]:
        """Of the routes on Plan. A salesman keeps his through changes by hand and further searches."""
        draft, run = self.now.draft, self.run(self.now.run)
        if draft is None:
            return []
        found = run and run.version.draft
        styles = (run and run.facts.get("styles")) or styles_by_bearing(found or draft)
        return list(styles) if len(styles) == len(draft.routes) else styles_by_bearing(draft)

    @cached_property
    def rule_columns(self) -> dict[str, list[str]]:
        """The titles that bring rules, by the reading option that would name them."""
        problem = self.problem
        return rule_columns(self.reading, problem.team, problem.day.measures)

    @cached_property
    def solution(self) -> Solution | None:
        """The current routes, unless they break a rule."""
        draft = self.now.draft
        return Solution(draft.problem, draft.activities) if draft and not draft.fault() else None

    def shown(self, rule: str) -> Any:
        """What the user chose, or else what the file gave."""
        return getattr(self.problem, rule) if self.choices[rule] is None else self.choices[rule]

    def run(self, number: int | None) -> KeptRun | None:
        return next((run for run in self.runs if run.number == number), None)

    def as_plan(self, name: str) -> SavedPlan:
        """Its current version, for a file."""
        settings = (
            self.entrants
            if self.page == "solve"
            else ({"time_limit": self.seconds, "compact": self.is_compact},)
        )
        return self.opened.as_plan()._replace(
            name=name, page=self.page, routes=self.now.draft, settings=settings
        )

    @property
    def listing(self) -> Listing:
        problem, draft, waiting = self.problem, self.now.draft, self.refused and self.refused.file
        if not self.has_stops:
            return Listing(
                self.id, "", self.page, PurePath(waiting.name).stem if waiting else "day", "a question"
            )
        longest = f"longest {rounded_text(draft.max, problem.length_unit)}" if draft else "no routes"
        summary = f"{counted(len(problem.crew.stops), 'stop')}, {head_count(problem.salesmen)}, {longest}"
        return Listing(
            self.id, "", self.page, self.first_name or problem.name, summary, instance=self.instance
        )

    def members(self) -> Members:
        """Each version and each source stands once, and is referred to by its position."""
        members: Members = {}
        versions, sources = dict[Version, int](), dict[Packed[Opened], int]()

        def digests(packed: Packed[Any]) -> dict[str, str]:
            members.update(packed.parts.values())
            return {name: digest for name, (digest, _) in packed.parts.items()}

        def position(version: Version) -> int:
            if version.agreed:
                position(version.agreed)
            return versions.setdefault(version, len(versions))

        roads, draft, refused = self.problem.roads, self.now.draft, self.refused
        steps = (*self.past, (self.now, self.entrants), *self.future)
        head = head_members(
            steps=[[position(version), entrants] for version, entrants in steps],
            now=len(self.past),
            runs=[
                vars(run)
                | {"version": position(run.version), "recording": run.recording and digests(run.recording)}
                for run in self.runs
            ],
            versions=[
                [sources.setdefault(one.source, len(sources)), one.activities, one.run] for one in versions
            ],
            proposals=[[at, versions[one.agreed]] for one, at in versions.items() if one.agreed],
            printed=self.printed,
            sources=list(map(digests, sources)),
            lines=roads.saved_lines(driven_legs(draft)) if roads and draft else [],
            refused=refused and [refused.name, refused.file, vars(refused.options), refused.edits],
            pending=self.pending and saved_choices(self.pending.choices),
            aside=self.aside,
            maps=self.maps,
            seconds=self.seconds,
        )
        return members | head

    def left_behind(self) -> Self:
        """Its question is answered."""
        return replace(self, pending=None) if self.pending else self

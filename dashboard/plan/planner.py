"""One tab's day: its problem, the plan on show, what is chosen in it, and the way back."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, NamedTuple

import streamlit as st

from mtsp import InputError, Problem, Result, Solution
from mtsp.engine.run import Run
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.edits import StopEdit
from mtsp.io.read.tables.lookup import MapNeededError, UnlocatedError
from mtsp.model.problem import same_problem
from mtsp.model.solution import Draft
from mtsp.planning.fewest import FewestSearch
from mtsp.planning.moves import carried_over, salesman_of
from mtsp.planning.sweep import Sweep
from mtsp.plots.selection import NOTHING, Selection, decoded
from mtsp.solvers.settings import Settings

from ..keeping.work import plan_of
from ..source.opened import Opened, ProblemSource
from ..tab import tab_watcher
from .day_source import DaySource
from .workers import PlanWorker

STEPS = ("Stops", "Team", "Plan")
_MOST_UNDONE = 50
_NO_STOPS = DaySource.blank().opened


class Version(NamedTuple):
    opened: Opened
    draft: Draft | None


class Planner:
    def __init__(self, is_watched: Callable[[], bool]) -> None:
        self.source, self.step = DaySource.blank(), STEPS[0]
        self.draft: Draft | None = None
        """The plan for the problem as it is now. After a change by hand, it may break rules."""
        self.found: Result | None = None
        """The last search's plan, against which changes are measured."""
        self.history: list[Version] = []
        self.chosen, self.retries = NOTHING, False
        self.seconds: float | None = None
        """For a search. None is the usual time."""
        self.error: str | None = None
        self.worker: PlanWorker | None = None
        self.sweeper: PlanWorker | None = None
        self._followed, self._searches, self._is_watched = self.source.opened, 0, is_watched

    @property
    def problem(self) -> Problem:
        return self.source.problem

    @property
    def shown(self) -> Draft | None:
        latest = self.worker and self.worker.run.latest
        return latest.solution if latest else self.draft

    @property
    def is_changed(self) -> bool:
        found, draft = self.found and self.found.solution, self.draft
        return not (
            found and draft and draft.routes == found.routes and same_problem(draft.problem, found.problem)
        )

    @property
    def outcome(self) -> Result | Solution | None:
        """What may be saved: never a plan that breaks a rule."""
        if self.draft is None or self.draft.fault() or self.draft.max == float("inf"):
            return None
        return Solution(self.draft.problem, self.draft.routes) if self.is_changed else self.found

    @property
    def selection(self) -> Selection:
        """A stop brings its salesman with it."""
        plan, (stop, salesman) = self.shown, self.chosen
        if plan and stop is not None and stop in plan.problem.crew.stops:
            return Selection(stop, salesman_of(plan, stop))
        return self.chosen if plan and salesman is not None and salesman < len(plan.routes) else NOTHING

    def select(self, code: Any) -> None:
        """A second click lets go."""
        if isinstance(code, int):
            self.chosen = NOTHING if decoded(code) == self.chosen else decoded(code)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.error = error.message

    def take(self, opened: Opened) -> None:
        self.source.show(opened)
        self.step = STEPS[1]

    def restore(self, plan: SavedPlan) -> None:
        seconds = [Settings.among(fields).time_limit for fields in plan.settings]
        self.stop()
        self.source.show(opened := Opened.from_plan(plan))
        self._followed, self.draft, self.seconds = opened, plan.routes, next(iter(seconds), None)
        self.found, self.history, self.chosen, self.error, self.worker = None, [], NOTHING, None, None
        self.step = STEPS[-1] if plan.routes else plan.step if plan.step in STEPS else STEPS[0]
        if plan.unplaced:
            self.source.open(ProblemSource(file=plan.file, options=plan.unplaced))

    def as_plan(self) -> SavedPlan | None:
        waiting = self.source.refused
        if waiting and waiting.file and isinstance(self.source.complaint, MapNeededError | UnlocatedError):
            plan = plan_of("plan", _NO_STOPS, settings=())
            return plan._replace(
                name=PurePath(waiting.file.name).stem, file=waiting.file, unplaced=waiting.options
            )
        settings = ({"time_limit": self.seconds},) if self.seconds and self.seconds > 0 else ()
        opened = self.source.opened
        return (
            plan_of("plan", opened, self.shown, self.draft, settings=settings, step=self.step)
            if self.source
            else None
        )

    def follow(self) -> None:
        """Take in a search that has ended, and a problem that was changed in the first two steps."""
        if (worker := self.worker) and worker.ended:
            self.worker, self.error = None, worker.error
            if worker.result and self.source.opened is self._followed:
                self.open_result(worker.result)
        old, new = self._followed, self.source.opened
        if new is old:
            return
        # A remedy that was pressed is an order to try again.
        self.retries = self.step == STEPS[-1] and self.error is not None
        self.stop()
        self._followed, self.error, self.worker = new, None, None
        is_same_file = (old.origin.name, old.origin.file) == (new.origin.name, new.origin.file)
        places = _by_name(old.problem, new.problem)
        if self.draft and (is_same_file or new.problem.name.endswith("-edited")):
            added = sorted(set(range(new.problem.size)) - set(places.values()))
            self.draft = carried_over(self.draft, new.problem, places, added[:20])
        else:
            self.draft, self.found, self.history = None, None, []
        self.chosen = self.chosen if old.problem.names == new.problem.names else NOTHING

    def open_result(self, result: Result) -> None:
        self._remember()
        self._adopt(result.solution)
        self.found = result

    def change(self, draft: Draft) -> None:
        self._remember()
        self._adopt(draft)

    def edit(self, edit: StopEdit) -> None:
        """Raises if that makes no problem, and then changes nothing."""
        before, places = Version(self.source.opened, self.draft), edit.new_places(self.problem.size)
        self.source.edit(edit)
        self.history, self._followed = [*self.history[-_MOST_UNDONE:], before], self.source.opened
        changed = [] if edit.name is None else [edit.place]
        self.draft = self.draft and carried_over(self.draft, self.problem, places, changed)
        self.chosen, self.error = Selection(*changed), None

    def undo(self) -> None:
        self._followed, self.draft = self.history.pop()
        self.source.show(self._followed)
        self.error = None

    def search(self, seconds: float | None, *, afresh: bool) -> None:
        # With its old seed, a search would mostly find again what it found before.
        self._searches, self.retries = self._searches + 1, False
        settings = Settings(time_limit=seconds, seed=self._searches)
        run = Run(self.problem, settings, None if afresh else self.draft)
        self.error, self.worker = None, PlanWorker(run, run.result, self._is_watched)

    def find_fewest(self, limit: float, seconds: float | None) -> None:
        search = FewestSearch(self.problem, limit, Settings(time_limit=seconds))
        first = Run(self.problem, search.settings)
        self.error, self.worker = None, PlanWorker(first, search.result, self._is_watched, search)

    def chart(self, first: int, last: int, seconds: float) -> None:
        sweep = Sweep(self.problem, Settings(time_limit=seconds), first, last)
        self.sweeper = PlanWorker(Run(self.problem, sweep.settings), lambda: None, self._is_watched, sweep)

    def stop(self) -> None:
        if self.worker:
            self.worker.stop()

    def _remember(self) -> None:
        if self.draft:
            self.history = [*self.history[-_MOST_UNDONE:], Version(self.source.opened, self.draft)]

    def _adopt(self, draft: Draft) -> None:
        """The first two steps take over its number of salesmen and its pins."""
        wanted = {name: getattr(draft.problem, name) for name in ("salesmen", "assigned")}
        self.source.choose(
            **{name: own for name, own in wanted.items() if own != getattr(self.problem, name)}
        )
        self._followed, self.error = self.source.opened, None
        if not self.source.complaint:
            self.draft = Draft(self.problem, draft.routes)


def planner() -> Planner:
    if "plan.planner" not in st.session_state:
        st.session_state["plan.planner"] = Planner(tab_watcher())
    found: Planner = st.session_state["plan.planner"]
    return found


def _by_name(old: Problem, new: Problem) -> dict[int, int]:
    if old.names == new.names:
        return {place: place for place in range(old.size)}
    uses, places = Counter(old.names + new.names), {name: place for place, name in enumerate(new.names)}
    return {place: places[name] for place, name in enumerate(old.names) if name in places and uses[name] == 2}

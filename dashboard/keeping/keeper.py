"""Saves one tab's work on one page. It never calls Streamlit, so a run is saved while nobody looks."""

import threading
import time
from collections.abc import Callable
from weakref import WeakSet

from mtsp import InputError
from mtsp.io.archive import Members, opening
from mtsp.io.plans import store
from mtsp.io.plans.members import members_of, plan_in
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.plans.store import Listing
from mtsp.model.clock import rounded_text
from mtsp.support.threads import start_thread
from mtsp.support.words import counted, head_count

_LEAST_SECONDS_BETWEEN_SAVES = 1.0
_MOST_SHARE_OF_A_RUN = 0.01
_keepers: WeakSet["Keeper"] = WeakSet()
_enrolling = threading.Lock()


class Keeper:
    def __init__(self, owner: str) -> None:
        self.owner = owner
        self.listing: Listing | None = None
        """None until there is something of the user's to keep."""
        self.news: list[str] = []
        self.failure: str | None = None
        """Why the last save failed."""
        self.work: Callable[[], SavedPlan | None] = lambda: None
        self._last: SavedPlan | None = None
        self._lines: object = None
        self._members: Members = {}
        self._lock, self._is_following = threading.RLock(), False
        with _enrolling:
            _keepers.add(self)

    def open(self, plan: str, restore: Callable[[SavedPlan], object] = lambda _: None) -> SavedPlan:
        """Until `restore` has put all of it on the page, nothing is saved over it."""
        # After a reload, the tab's former session may have better routes than it has saved.
        with _enrolling:
            keepers = list(_keepers)
        for other in keepers:
            if other is self or (other.listing and other.listing.id == plan):
                other.save()
        listing, members = store.load(plan)
        with opening(f"The plan {listing.name!r}", "its content"):
            opened = plan_in(members)
        self.begin()
        restore(opened)
        with self._lock:
            self.begin(opened)
            self.listing, self._members = listing, members
        return opened

    def begin(self, unchanged: SavedPlan | None = None) -> None:
        """A new plan. It is kept once it differs from `unchanged`."""
        with self._lock:
            self.work, self.listing, self.failure = lambda: None, None, None
            self._note(unchanged, {})

    def accept(self, work: SavedPlan) -> None:
        """What the page has made of the plan that was opened is no change."""
        with self._lock:
            self._note(work, self._members)

    def save(self) -> None:
        with self._lock:
            work = self.work()
            if work is None or not self._has_changed(work):
                return
            try:
                try:
                    self._write(work)
                except store.DamagedStoreError as error:
                    self.news.append(error.message)
                    self._write(work)
            except InputError as error:
                self.failure = error.message
            else:
                self.failure = None

    def follow(self, is_running: Callable[[], bool]) -> None:
        """Save now and then, for as long as a run goes on."""

        def keep_saving() -> None:
            seconds, goes_on = 0.0, True
            while goes_on:
                time.sleep(max(_LEAST_SECONDS_BETWEEN_SAVES, seconds / _MOST_SHARE_OF_A_RUN))
                with self._lock:
                    began, goes_on = time.thread_time(), is_running()
                    self.save()
                    seconds, self._is_following = time.thread_time() - began, goes_on

        def ended(complaint: str | None) -> None:
            if complaint:
                self.failure, self._is_following = complaint, False

        with self._lock:
            if is_running() and not self._is_following:
                self._is_following = True
                start_thread(keep_saving, ended)

    def _has_changed(self, work: SavedPlan) -> bool:
        last, roads = self._last, work.problem.roads
        if last is None or last.problem is not work.problem or (roads and roads.lines is not self._lines):
            return True
        if (last.file, last.unplaced) != (work.file, work.unplaced):
            return True
        if self.listing and last.step != work.step and self.listing.owner == self.owner and not last.routes:
            return True
        return last.settings != work.settings or (last.routes and last.routes.routes) != (
            work.routes and work.routes.routes
        )

    def _write(self, work: SavedPlan) -> None:
        listing, last, stored = self.listing, self._last, self._members
        if listing is None or last is None or _is_another(last, work):
            listing = Listing(store.new_id(), self.owner, work.page, work.name)
        elif listing.owner != self.owner:
            listing = store.as_copy(listing)._replace(owner=self.owner)
            self.news.append("This plan is somebody else's, so your changes are kept in a copy of your own.")
        elif last.instance != work.instance:
            store.rename(listing, work.name)
        members = members_of(work, (last, stored) if last and stored else None)
        listing = listing._replace(summary=_summary(work))
        try:
            self.listing = store.save(listing, members, stored)
        except store.ChangedElsewhereError:
            self.listing = store.save(store.as_copy(listing), members, {})
            self.news.append(
                f"Another tab has changed this plan. To keep both, yours is now {self.listing.name!r}."
            )
        self._note(work, members)

    def _note(self, work: SavedPlan | None, members: Members) -> None:
        self._last, self._members = work, members
        self._lines = work and work.problem.roads and work.problem.roads.lines


def _is_another(last: SavedPlan, work: SavedPlan) -> bool:
    """Other places make a new plan, unless the old one is a sample that was only looked at."""
    if last.unplaced or work.unplaced:
        return last.file != work.file
    if work.reading is last.reading or (last.instance and work.instance and not (last.routes or last.edits)):
        return False
    if work.file and work.file != last.file and work.name.endswith("-edited"):
        return work.name.removesuffix("-edited") != last.problem.name.removesuffix("-edited")
    return (last.instance, last.file, last.problem.name) != (work.instance, work.file, work.problem.name)


def _summary(work: SavedPlan) -> str:
    if work.unplaced:
        return "addresses to place"
    problem = work.problem
    facts = [counted(len(problem.crew.stops), "stop"), head_count(problem.salesmen)]
    return ", ".join(
        [
            *facts,
            f"longest {rounded_text(work.routes.max, problem.length_unit)}" if work.routes else "no routes",
        ]
    )

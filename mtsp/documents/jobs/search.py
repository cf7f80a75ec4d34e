"""A document's job, which keeps what it finds: a run, a race, or a run for each of several m."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from mtsp.documents import runs
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document, Fields
from mtsp.documents.entrants import checked_entrants
from mtsp.documents.jobs.pace import Pace
from mtsp.documents.jobs.turns import Turns
from mtsp.documents.jobs.worker import Worker
from mtsp.documents.keeping import document_in
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Result, Snapshot, likeness_text
from mtsp.io.plans.plan import PAGES
from mtsp.model.clock import rounded_text
from mtsp.planning.fewest import FewestSearch, verdict
from mtsp.planning.series import Series
from mtsp.planning.sweep import Sweep
from mtsp.solvers.settings import Settings, default_seconds
from mtsp.support.cores import available_cores
from mtsp.support.errors import InputError
from mtsp.teaching.replay import Recorder, Recording


class Search:
    def __init__(
        self, binder: Binder[Document], series: Series | None = None, facts: Fields | None = None
    ) -> None:
        """`facts` are kept with its runs."""
        self.facts = dict(facts or {})
        self.binder, self.series, self.source = binder, series, binder.document.now.source
        self.group = runs.next_number(binder.document)
        self.workers: list[Worker] = []

    @property
    def ended(self) -> bool:
        return all(worker.ended for worker in self.workers)

    @property
    def errors(self) -> list[str]:
        return list(dict.fromkeys(worker.error for worker in self.workers if worker.error))

    @property
    def is_a_sweep(self) -> bool:
        return isinstance(self.series, Sweep)

    def stop(self) -> None:
        if self.series:
            self.series.stop()
        for worker in self.workers:
            worker.stop()

    def start(self, started: Sequence[Run], pace: Pace = "full", *, paused: bool = False) -> None:
        entrants = [run.settings for run in started]
        turns = Turns(entrants[0].workers if len(started) == 1 and entrants[0].workers else available_cores())
        field = entrants, turns, self.binder.is_watched
        self.workers = [Worker(run, k, pace, paused, field) for k, run in enumerate(started, self.group)]
        for worker in self.workers:
            worker.start(partial(self._through, self.series) if self.series else self._run)

    def _run(self, worker: Worker) -> None:
        def keep(recording: Recording) -> None:
            likeness = recording.result.likeness
            self._keep(
                worker.number,
                recording,
                **worker.facts,
                **{"hands": likeness_text(likeness)} if likeness else {},
            )

        run = worker.run
        recorder = worker.drive(run, keep)
        if run.latest or not worker.stopping or run.iterations:
            keep(recorder.recording(run.result()))

    def _through(self, series: Series, worker: Worker) -> None:
        """A sweep takes note of a run's result only when it is asked for the next run."""
        kept = 0
        for run in chain(series, [None]):
            if isinstance(series, Sweep) and len(series.snapshots) > kept:
                point = _recording(series.snapshots[kept], series.settings.resolved(series.problem))
                self._keep(self.group + kept, point, adopt=False, counts=series.counts)
                kept += 1
            if run:
                worker.drive(run)
        if isinstance(series, FewestSearch):
            fewest = series.result()
            self._keep(self.group, _recording(fewest, fewest.settings), verdict=verdict(fewest, rounded_text))

    def _keep(self, number: int, recording: Recording, **more: Any) -> None:
        self.binder.apply(runs.keep_run, self.source, self.group, number, recording, **self.facts, **more)


def solve(binder: Binder[Document], pace: Pace, *, paused: bool = False, improve: bool = False) -> None:
    """Run the document's entrants, from nothing or from the current routes."""
    with binder.lock:
        document = binder.document
        entrants, problem = checked_entrants(document), document.problem
        start = document.solution if improve else None
        # With its old seed, a run that goes on would mostly find again what it found before.
        reseed = sum(bool(run.facts.get("continued")) for run in document.runs) + 1 if start else 0
        # Equal time means little unless all have as many threads.
        threaded = all(one.algorithm_for(problem).threaded for one in entrants)
        threads = max(1, (entrants[0].workers or available_cores()) // len(entrants)) if threaded else 1
        started = [
            Run(problem, one.replace(workers=threads, seed=one.seed + reseed), start) for one in entrants
        ]
        _begin(binder, started, pace=pace, paused=paused)


def plan_the_day(binder: Binder[Document], *, afresh: bool, like: str | None = None) -> None:
    """`like` is the id of a kept plan, to plan afresh like it."""
    like, model = (like, _kept_plan(like) if like else None) if afresh else _followed(binder.document)
    with binder.lock:
        document = binder.document
        settings = _of_plan(document, seed=runs.next_number(document))
        start, styles = (
            (None, model.styles if model else None) if afresh else (document.now.draft, document.styles)
        )
        run = Run(document.problem, settings, start, like=model.now.draft if model else None)
        _begin(binder, [run], facts={"like": like, "styles": styles})


def _followed(document: Document) -> tuple[str | None, Document | None]:
    """What a further search stays close to: the plan that was handed out, or the one that it was like."""
    if document.is_handed_out:
        return None, replace(document, now=document.now.agreed or document.now)
    run = document.run(document.now.run)
    if not (like := run and run.facts.get("like")):
        return None, None
    try:
        return like, _kept_plan(like)
    except InputError:  # It was deleted.
        return like, document


def find_fewest(binder: Binder[Document], limit: float) -> None:
    series = FewestSearch(binder.document.problem, limit, _of_plan(binder.document))
    _begin(binder, [Run(series.problem, series.settings)], series)


def sweep(binder: Binder[Document], first: int, last: int) -> None:
    document = binder.document
    seconds = (document.seconds or default_seconds(document.problem)) / 5
    series = Sweep(document.problem, _of_plan(document, time_limit=seconds), first, last)
    _begin(binder, [Run(series.problem, series.settings)], series)


def _kept_plan(address: str) -> Document:
    other = Binder.at(address, document_in)
    if other.document.listing.page not in PAGES or not other.document.now.draft:
        raise InputError(f"The plan {other.name!r} has no routes yet.")
    return other.document


def _of_plan(document: Document, **own: Any) -> Settings:
    return Settings(time_limit=document.seconds, compact=document.is_compact).replace(**own)


def _begin(
    binder: Binder[Document],
    started: list[Run],
    series: Series | None = None,
    facts: Fields | None = None,
    **how: Any,
) -> None:
    """A second click, or a second tab, starts no second job."""
    with binder.lock:
        if not (running := binder.running):
            binder.apply(lambda document: replace(runs.keep_loose_routes(document), aside=None))
            binder.job = Search(binder, series, facts)
            binder.job.start(started, **how)
        elif running.is_a_sweep and not isinstance(series, Sweep):
            raise InputError("The chart of how many are needed is still being made. Stop it first.")


def _recording(found: Snapshot, settings: Settings) -> Recording:
    own = {name: getattr(found, name) for name in Snapshot.__dataclass_fields__}
    return Recorder().recording(Result(**own, settings=settings, history=(found.progress,)))

"""A document's job, which keeps what it finds: a run, a race, or a run for each of several m."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mtsp.documents import runs
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document
from mtsp.documents.entrants import checked_entrants
from mtsp.documents.jobs.pace import Pace
from mtsp.documents.jobs.turns import Turns
from mtsp.documents.jobs.worker import Worker
from mtsp.engine.run import Run
from mtsp.engine.snapshot import Result, Snapshot
from mtsp.model.clock import rounded_text
from mtsp.planning.fewest import FewestSearch, verdict
from mtsp.planning.series import Series
from mtsp.planning.sweep import Sweep
from mtsp.solvers.settings import Settings, default_seconds
from mtsp.support.cores import available_cores
from mtsp.support.errors import InputError
from mtsp.teaching.replay import Recorder, Recording


class Search:
    def __init__(self, binder: Binder[Document], series: Series | None = None) -> None:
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
        for number, run in enumerate(started, self.group):
            work = self._through_the_series if self.series else partial(self._run, run)
            self.workers.append(
                Worker(run, number, work, pace, self.binder.is_watched, entrants, turns, paused=paused)
            )
        for worker in self.workers:
            worker.start()

    def _run(self, run: Run, worker: Worker) -> None:
        def keep(recording: Recording) -> None:
            self._keep({worker.number: recording}, continued=run.start is not None)

        recorder = worker.drive(run, keep)
        if run.latest or not worker.stopping or run.iterations:
            keep(recorder.recording(run.result()))

    def _through_the_series(self, worker: Worker) -> None:
        assert self.series is not None
        for run in self.series:
            worker.drive(run)
            self._keep_the_sweep()
        self._keep_the_sweep()
        if isinstance(self.series, FewestSearch):
            fewest = self.series.result()
            self._keep(
                {self.group: _recording(fewest, fewest.settings)}, verdict=verdict(fewest, rounded_text)
            )

    def _keep_the_sweep(self) -> None:
        if isinstance(sweep := self.series, Sweep) and sweep.snapshots:
            newest = _recording(sweep.snapshots[-1], sweep.settings.resolved(sweep.problem))
            self._keep({self.group + len(sweep.snapshots) - 1: newest}, adopt=False, counts=sweep.counts)

    def _keep(self, recordings: dict[int, Recording], **more: Any) -> None:
        self.binder.apply(runs.keep_runs, self.source, self.group, recordings, **more)


def solve(binder: Binder[Document], pace: Pace, *, paused: bool = False, improve: bool = False) -> None:
    """Run the document's entrants, from nothing or from the current routes."""

    def entered(document: Document) -> list[Run]:
        entrants, problem = checked_entrants(document), document.problem
        start = document.solution if improve else None
        # With its old seed, a run that goes on would mostly find again what it found before.
        reseed = sum(bool(run.facts.get("continued")) for run in document.runs) + 1 if start else 0
        # Equal time means little unless all have as many threads.
        threaded = all(one.algorithm_for(problem).threaded for one in entrants)
        threads = max(1, (entrants[0].workers or available_cores()) // len(entrants)) if threaded else 1
        return [Run(problem, one.replace(workers=threads, seed=one.seed + reseed), start) for one in entrants]

    _begin(binder, entered, pace=pace, paused=paused)


def plan_the_day(binder: Binder[Document], *, afresh: bool) -> None:
    def entered(document: Document) -> list[Run]:
        settings = Settings(time_limit=document.seconds, seed=runs.next_number(document))
        return [Run(document.problem, settings, None if afresh else document.now.draft)]

    _begin(binder, entered)


def find_fewest(binder: Binder[Document], limit: float) -> None:
    series = FewestSearch(binder.document.problem, limit, Settings(time_limit=binder.document.seconds))
    _begin(binder, lambda document: [Run(document.problem, series.settings)], series)


def sweep(binder: Binder[Document], first: int, last: int) -> None:
    document = binder.document
    seconds = (document.seconds or default_seconds(document.problem)) / 5
    series = Sweep(document.problem, Settings(time_limit=seconds), first, last)
    _begin(binder, lambda document: [Run(document.problem, series.settings)], series)


def _begin(
    binder: Binder[Document],
    entered: Callable[[Document], list[Run]],
    series: Series | None = None,
    **how: Any,
) -> None:
    """A second click, or a second tab, starts no second job."""
    with binder.lock:
        if binder.job and not binder.job.ended:
            if binder.job.is_a_sweep and not isinstance(series, Sweep):
                raise InputError("The chart of how many are needed is still being made. Stop it first.")
            return
        started = entered(binder.document)
        binder.apply(lambda document: replace(runs.keep_loose_routes(document), aside=None))
        binder.job = Search(binder, series)
        binder.job.start(started, **how)


def _recording(found: Snapshot, settings: Settings) -> Recording:
    own = {name: getattr(found, name) for name in Snapshot.__dataclass_fields__}
    return Recorder().recording(Result(**own, settings=settings, history=(found.progress,)))

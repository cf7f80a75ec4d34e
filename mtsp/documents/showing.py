"""Which runs are on show: those under way, or else those that the current routes came from."""

from mtsp.documents.binder import Binder
from mtsp.documents.document import Document, KeptRun
from mtsp.documents.jobs.search import Search
from mtsp.documents.jobs.worker import Worker
from mtsp.documents.runs import are_alike, best_first, runs_of
from mtsp.engine.snapshot import Snapshot
from mtsp.model.solution import Solution

AnyRun = Worker | KeptRun


class Showing:
    """One moment. A run keeps the problem that it began with, whatever is chosen meanwhile."""

    def __init__(self, binder: Binder[Document], *, with_aside: bool = True) -> None:
        with binder.lock:
            self.document, job = binder.document, binder.job
            self.search: Search | None = job if binder.running and not job.is_a_sweep else None
        document, aside = self.document, self.document.aside if with_aside else None
        self.errors: list[str] = job.errors if job and job.source is document.now.source else []
        self.problem, kept = document.problem, document.run(aside or document.now.run)
        self.shown: list[AnyRun] = []
        """The latest run, or those of a race."""
        if self.search:
            self.problem, self.shown = self.search.source.value.problem, list(self.search.workers)
        elif kept and kept.recording and (aside or self.is_as_found):
            self.problem = kept.version.source.value.problem if aside else document.problem
            self.shown = [run for run in runs_of(document, self.problem) if run.group == kept.group]
        numbers, alike = {run.number for run in self.shown}, runs_of(document, self.problem)
        self.earlier = [run for run in alike if run.recording and run.number not in numbers]
        self.live = [worker for worker in self.search.workers if not worker.ended] if self.search else []
        self.busy = bool(self.search and (not self.live or any(worker.busy for worker in self.live)))
        found: list[AnyRun] = [kept] if kept and kept in self.shown else best_first(self.shown)
        self.latest: Snapshot | None = found[0].latest if found else None
        self.leader = found[0] if self.latest else None

    @property
    def is_as_found(self) -> bool:
        """Whether the current routes are a run's, for the current problem."""
        now, alike = self.document.now, runs_of(self.document, self.document.problem)
        return any((run.number, run.version.activities) == (now.run, now.activities) for run in alike)

    @property
    def is_behind(self) -> bool:
        """Whether another problem was chosen while the one on show was being solved."""
        return not are_alike(self.problem, self.document.problem)

    @property
    def solution(self) -> Solution | None:
        return self.latest.solution if self.latest else None if self.shown else self.document.solution

"""The best of several runs on a pool, also when they are stopped."""

import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from mtsp.engine.snapshot import Result
from mtsp.experiments.pool import Failure, Job, Pool
from mtsp.experiments.single import Outcome, run_once
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.model.stored import Plan, draft_of, stored
from mtsp.solvers.hybrid.loyalty import Loyalty
from mtsp.solvers.settings import Settings
from mtsp.support.errors import InputError

_SECONDS_TO_HAND_IN = 10


class BestOf:
    """Runs with the seeds from `settings.seed` on. Of equal results, the first seed's wins."""

    def __init__(
        self,
        pool: Pool,
        problem: Problem,
        settings: Settings,
        start: Plan | None,
        runs: int,
        like: Plan | None = None,
    ) -> None:
        self._pool, self._problem, self._settings = pool, problem, settings
        # A job brings its problem, and needs no other.
        self._plans = [plan and stored(plan)._replace(source=None) for plan in (start, like)]
        self._loyalty = None if like is None else Loyalty(draft_of(like, problem))
        self._seeds = range(settings.seed, settings.seed + runs)
        self._token = uuid.uuid4().hex
        self._stopping: threading.Thread | None = None
        self._ended = threading.Event()

    def stop(self) -> None:
        """Have the runs under way hand in their best routes, and begin no more. Safe in a signal handler."""
        if self._stopping is None and not self._ended.is_set():
            self._stopping = threading.Thread(target=self._call_in, daemon=True)
            self._stopping.start()

    def result(self, report: Callable[[int, Outcome | Failure], None]) -> Result:
        """Do the runs. `report` hears of each seed that ends."""
        best: tuple[tuple[float, ...], Outcome] | None = None
        complaint = "The runs were stopped before any had found routes."
        try:
            for k, answer in self._pool.run(self._jobs()):
                if answer is None:
                    continue
                report(self._seeds[k], answer)
                if isinstance(answer, Failure):
                    complaint = answer.message
                    continue
                rank = (*self._rank_of(answer), k)
                best = (rank, answer) if best is None or rank < best[0] else best
        except InputError as error:  # The cluster is lost, but not what it has found.
            complaint = error.message
            if best is not None:
                report(self._seeds[-1], Failure(complaint))
        finally:
            self._ended.set()
            if self._stopping:
                self._stopping.join()
                self._pool.on_every_machine(_remove_stop_sign, self._token)
        if best is None:
            raise InputError(complaint)
        reason = "user" if self._stopping else best[1].stopped_because
        return best[1]._replace(stopped_because=reason).result(self._problem)

    def _rank_of(self, answer: Outcome) -> tuple[float, ...]:
        solution = Solution(self._problem, answer.trips)
        factor = self._loyalty.handicap(solution.routes) if self._loyalty else 1.0
        return answer.settings.rank_of(solution, factor)

    def _jobs(self) -> Iterator[Job]:
        for seed in self._seeds:
            if self._stopping:
                return
            settings = self._settings.replace(seed=seed)
            yield Job(_run_until_stopped, self._problem, (settings, *self._plans, self._token))

    def _call_in(self) -> None:
        with suppress(OSError):
            if self._pool.on_every_machine(_put_up_stop_sign, self._token):
                self._ended.wait(_SECONDS_TO_HAND_IN)  # A job may be waiting for a core that others hold.
        self._pool.stop()


def _stop_sign(token: str) -> Path:
    """A file, because all processes of a machine see it, whoever started them."""
    return Path(tempfile.gettempdir()) / f"mtsp-stop-{token}"


def _put_up_stop_sign(token: str) -> None:
    _stop_sign(token).touch()


def _remove_stop_sign(token: str) -> None:
    with suppress(OSError):
        _stop_sign(token).unlink()


def _run_until_stopped(
    problem: Problem, settings: Settings, start: Plan | None, like: Plan | None, token: str
) -> Outcome | None:
    is_stopped = _stop_sign(token).exists
    return (
        None
        if is_stopped()
        else run_once(problem, settings, start, like, bounded=True, is_stopped=is_stopped)
    )

"""The fewest salesmen whose longest route keeps a limit."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mtsp.bounds.impossible import refuse_hopeless_stops
from mtsp.bounds.visits import visits_of
from mtsp.engine.run import Run, refuse_plainly_impossible
from mtsp.engine.snapshot import Fewest, Snapshot
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.model.understood import apart_from
from mtsp.planning.limit import checked_limit, keeps
from mtsp.planning.series import Series, head_counts
from mtsp.solvers.settings import PROVING_SECONDS, Settings, default_seconds
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import counted, head_count, length_text

# Of the time that is left: for a first try of some m, and for the second try of the last m that failed.
_FIRST_SHARE, _SECOND_SHARE = 1 / 8, 1 / 2
_DEFAULT_RUNS_WORTH = 3
# One more of a team, who must get a stop, can make things worse. So a small team is tried one by one.
_SMALL_TEAM = 12


def fewest_salesmen(problem: Problem, limit: float, **settings: Any) -> Fewest:
    """Find the smallest m whose longest route keeps `limit`, and balance that solution.

    The problem's own m is ignored. Of a team, the first m work. The settings are those of `solve`:
    `time_limit` is for the whole search, and the other stop rules are for each m that is tried.
    """
    search = FewestSearch(problem, limit, Settings(**settings))
    for run in search:
        for _ in run:
            pass
    return search.result()


def verdict(fewest: Fewest, words: Callable[[float, str], str] = length_text) -> str:
    problem = fewest.solution.problem
    m, limit = problem.salesmen, words(fewest.limit, problem.length_unit)
    found = f"{_who(problem, m).capitalize()} can keep the limit of {limit}."
    if m == 1:
        return found
    if fewest.proved and problem.left_out:
        return f"{found} With {m - 1:,} there is no plan{apart_from(problem)}."
    if fewest.proved:
        return f"{found} With {m - 1:,} it is proved impossible."
    return f"{found} With {m - 1:,} no plan was found, but it is not proved impossible."


class _Try(Run):
    """Ends as soon as it keeps the limit, or that is proved impossible."""

    suffices: Callable[[Solution], bool]

    def __iter__(self) -> Generator[Snapshot | None, None, None]:
        for snapshot in super().__iter__():
            if (snapshot and self.suffices(snapshot.solution)) or not keeps(self.bound, self.enough):
                self.stop()
            yield snapshot


class FewestSearch(Series):
    """Climbs to an m that keeps the limit, bisects below it, tries harder with one fewer, and balances."""

    def __init__(self, problem: Problem, limit: float, settings: Settings) -> None:
        if not (settings.time_limit if settings.prove else settings.has_stop_rule):
            seconds = _DEFAULT_RUNS_WORTH * (PROVING_SECONDS if settings.prove else default_seconds(problem))
            settings = settings.replace(
                time_limit=seconds, until_exhausted=settings.algorithm_for(problem).exhausts
            )
        super().__init__(problem, settings)
        self.limit = checked_limit(limit)
        self.best: Run | None = None
        """The run with the fewest salesmen that keeps the limit."""
        self.balancing = False
        self._counts = head_counts(problem)
        self._bounds: dict[int, float] = {}
        self._found: dict[int, Solution] = {}
        self._seconds, self._iterations = 0.0, 0

    def result(self) -> Fewest:
        if self.best is None:
            raise self._failure()
        result = self.best.result()
        progress = result.progress._replace(seconds=self._seconds, iteration=self._iterations)
        result = replace(result, progress=progress, settings=self.settings.resolved(self.best.problem))
        if self.stopped:
            result = replace(result, stopped_because="user")
        proved = self._is_impossible(self.best.problem.salesmen - 1)
        return Fewest(**vars(result), limit=self.limit, proved=proved)

    def _runs(self) -> Iterator[Run]:
        self._refuse_unreachable_stops()
        too_few, enough = yield from self._climb()
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            kept = yield from self._try(middle, _FIRST_SHARE)
            too_few, enough = (too_few, middle) if kept else (middle, enough)
        while self.settings.time_limit and (yield from self._try(enough - 1, _SECOND_SHARE)):
            enough -= 1
        if self.best is not None:
            self.balancing = True
            yield from self._make(Run(self.best.problem, self._share(1), self._found[enough]))

    def _climb(self) -> Generator[Run, None, tuple[int, int]]:
        """An m that failed, and a greater one that kept the limit or is past the last."""
        too_few, m, leap, most = self._counts[0] - 1, self._counts[0], 0.5, self._counts[-1]
        while too_few < most and not (yield from self._try(m, _FIRST_SHARE)):
            too_few, longest = m, self._found[m].max if m in self._found else self._bounds[m]
            # Were the work to be shared with no loss, this many would do.
            ideal = min(m * longest / self.limit, most) if longest < math.inf else 0
            one_by_one = 0 < len(self.problem.team) <= _SMALL_TEAM
            m = m + 1 if one_by_one else min(most, math.ceil(max(ideal, m + leap)))
            leap *= 1 if too_few not in self._found and self._is_impossible(too_few) else 2
        return too_few, max(m, too_few + 1)

    def _try(self, m: int, share: float) -> Generator[Run, None, bool]:
        if self._is_impossible(m):
            return False
        before = self._found.get(m)
        run = _Try(before.problem if before else self.problem.replace(salesmen=m), self._share(share), before)
        run.suffices, run.enough = self._suffices, self.limit
        yield from self._make(run)
        return run is self.best

    def _make(self, run: Run) -> Iterator[Run]:
        yield run
        self._seconds += run.seconds
        self._iterations += run.iterations
        m = run.problem.salesmen
        self._bounds[m] = max(self._bounds[m], run.bound)
        if run.latest is None:
            return
        self._found[m] = run.latest.solution
        if self._suffices(run.latest.solution):
            self.best = run

    def _suffices(self, solution: Solution) -> bool:
        return self.is_complete(solution) and keeps(solution.max, self.limit)

    def _share(self, share: float) -> Settings:
        if (seconds := self.settings.time_limit) is None:
            return self.settings
        return self.settings.replace(time_limit=max(share * (seconds - self._seconds), 1e-3))

    def _is_impossible(self, m: int) -> bool:
        if m < self._counts[0]:
            return True
        if m not in self._bounds:
            self._bounds[m] = self.bound_with(m)
        return not keeps(self._bounds[m], self.limit)

    def _refuse_unreachable_stops(self) -> None:
        problem, visits = self.everybody, visits_of(self.everybody)
        if not problem.allow_unserved:
            refuse_hopeless_stops(problem, visits)
        least = np.where(np.isfinite(visits.least), visits.least, 0.0)
        if too_far := sum(not keeps(length, self.limit) for length in least.tolist()):
            name, unit = problem.names[problem.crew.stops[least.argmax()]], problem.length_unit
            others = f" In all, {too_far:,} stops are out of reach." if too_far > 1 else ""
            raise InputError(
                f"Nobody can serve the stop {name!r} within the limit of {length_text(self.limit, unit)}: "
                f"that alone takes at least {length_text(least.max(), unit)}.{others}"
            )

    def _failure(self) -> InputError:
        problem, most, unit = self.problem, self._counts[-1], self.problem.length_unit
        limit = f"the limit of {length_text(self.limit, unit)}"
        if self._found:
            closest = min(self._found.values(), key=lambda solution: (solution.shortfall, solution.max))
            had = f"{length_text(closest.max, unit)}, by {_who(problem, closest.problem.salesmen)}"
            if closest.unserved:
                had += f", and leaves {counted(len(closest.unserved), 'stop')} out"
            opening = "Stopped before a plan was found" if self.stopped else "No plan was found"
            complaint = f"{opening} that keeps {limit}. The closest has a longest route of {had}."
        elif self.stopped or not self._is_impossible(most):
            opening = "Stopped before a plan was found" if self.stopped else "No plan was found"
            complaint = f"{opening} that keeps {limit}."
        elif self._bounds.get(most, math.inf) == math.inf:
            complaint = f"Even {_who(problem, most)} cannot keep {limit} and serve every stop."
            refuse_plainly_impossible(problem.replace(salesmen=most))
        else:
            needed = f"some route takes at least {length_text(self._bounds[most], unit)}"
            complaint = f"Even {_who(problem, most)} cannot keep {limit}: {needed}."
        if self.stopped or not problem.team:
            return InputError(complaint)
        idle = [] if problem.allow_idle or not self._found else [ALLOW_IDLE]
        return InputError(complaint, remedy("add salesmen to the team"), *idle, remedy("raise the limit"))


def _who(problem: Problem, m: int) -> str:
    if not problem.team:
        return head_count(m)
    return f"the team's first {m:,}" if m < len(problem.team) else f"the whole team of {m:,}"

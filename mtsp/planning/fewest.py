"""The fewest salesmen whose longest route keeps a limit."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import cached_property
from time import perf_counter
from typing import Any

import numpy as np

from mtsp.bounds.impossible import refuse_hopeless_stops, rules_in_the_way
from mtsp.bounds.visits import visits_of
from mtsp.engine.run import Run, refuse_plainly_impossible
from mtsp.engine.snapshot import Fewest, Result, Snapshot
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.model.understood import apart_from
from mtsp.planning.causes import Cause, causes, suspects
from mtsp.planning.limit import RAISE_THE_LIMIT, checked_limit, keeps
from mtsp.planning.series import Series, head_counts
from mtsp.solvers.interface import Status
from mtsp.solvers.settings import PROVING_SECONDS, Settings, default_seconds
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy
from mtsp.support.words import counted, head_count, length_text

# Of the time that is left: for a first try of some m, and for the second try of the last m that failed.
_FIRST_SHARE, _SECOND_SHARE = 1 / 8, 1 / 2
# And to see whether there is a plan without some rule.
_PROBING_SHARE = 1 / 3
_DEFAULT_RUNS_WORTH = 3
_ADD_TO_THE_TEAM = remedy("add salesmen to the team")
# One more of a team, who must get a stop, can make things worse. So a few are tried one by one.
_FEW = 12
# For the first routes of a try, until they have been timed.
_SECONDS_A_STOP = 6e-5
# With time for only one more try, it takes this share of salesmen more than seems needed.
_MOST_TO_SPARE = 0.18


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

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        start: Solution | None,
        limit: float,
        suffices: Callable[[Solution], bool],
    ) -> None:
        super().__init__(problem, settings, start)
        self.enough, self._suffices = limit, suffices
        self.keeps_looks = False
        self.seconds_left = 0.0
        """Of the whole search."""
        self.setting_up = 0.0
        """The seconds that its first routes took."""

    def _works_overtime(self, status: Status) -> bool:
        """To finish its first routes, and to mend them: that is quicker than to set up another try."""
        is_building = not (status.settled or status.iteration or self._watched)
        is_mending = status.best is None and self.seconds < min(2 * self.setting_up, self.seconds_left)
        return is_building or is_mending

    def __iter__(self) -> Generator[Snapshot | None, None, None]:
        for snapshot in super().__iter__():
            self.setting_up = self.setting_up if self.iterations else self.seconds
            if (snapshot and self._suffices(snapshot.solution)) or not keeps(self.bound, self.enough):
                self.stop()
            yield snapshot


class FewestSearch(Series):
    """Climbs to an m that keeps the limit, bisects below it, tries harder with one fewer, and balances.

    It passes its time limit only as long as it has no plan.
    """

    def __init__(self, problem: Problem, limit: float, settings: Settings) -> None:
        if not (settings.time_limit if settings.prove else settings.has_stop_rule):
            seconds = _DEFAULT_RUNS_WORTH * (PROVING_SECONDS if settings.prove else default_seconds(problem))
            settings = settings.replace(
                time_limit=seconds, until_exhausted=settings.algorithm_for(problem).exhausts
            )
        super().__init__(problem, settings)
        self.limit = checked_limit(limit)
        self._counts, self._are_alike = head_counts(problem), not (problem.team or problem.assigned)
        # Where a detour can be a shortcut, more salesmen can be worse, unless they may idle.
        has_shortcuts = problem.matrix is not None or problem.rounding != "none"
        self._allow_idle = problem.allow_idle or (self._are_alike and has_shortcuts)
        self._best: Result | None = None
        """With the fewest salesmen that keep the limit."""
        self._bounds: dict[int, float] = {}
        self._found: dict[int, Solution] = {}
        self._causes: list[Cause] = []
        self._seconds, self._iterations = 0.0, 0
        self._resumed: float | None = None
        """Since when it has worked between two runs. Before the first, kernels may have to be compiled."""
        self._seconds_a_try = _SECONDS_A_STOP * problem.size
        """At least."""

    def result(self) -> Fewest:
        if (result := self._best) is None:
            raise self._failure()
        problem = result.solution.problem
        result = replace(
            result,
            progress=result.progress._replace(seconds=self._seconds, iteration=self._iterations),
            settings=self.settings.resolved(problem),
            stopped_because="user" if self.stopped else result.stopped_because,
        )
        return Fewest(**vars(result), limit=self.limit, proved=self._is_impossible(problem.salesmen - 1))

    def _runs(self) -> Iterator[Run]:
        self._refuse_unreachable_stops()
        too_few = yield from self._climb()
        while self._best and self._enough - too_few > 1 and self._tries_left >= 1:
            middle = (too_few + self._enough) // 2
            too_few = too_few if (yield from self._try(middle, _FIRST_SHARE)) else middle
        while 1 <= self._tries_left < math.inf and (yield from self._try(self._enough - 1, _SECOND_SHARE)):
            pass
        if self._best is None:
            self._seek_causes()
        elif self._tries_left >= 1:
            run = Run(self._best.solution.problem, self._share(1), self._best.solution)
            run.keeps_looks = False
            yield from self._make(run)
        else:
            self._best = replace(self._best, stopped_because="time_limit")

    @property
    def _enough(self) -> int:
        """Past the last m, if none has kept the limit."""
        return self._best.solution.problem.salesmen if self._best else self._counts[-1] + 1

    def _climb(self) -> Generator[Run, None, int]:
        """Until an m keeps the limit. Return the last that did not."""
        too_few, m, leap, most = self._counts[0] - 1, self._counts[0], 0.5, self._counts[-1]
        one_by_one = not self._are_alike and len(self._counts) <= _FEW
        while too_few < most:
            if not one_by_one:
                spare = int(m * _MOST_TO_SPARE / max(1.0, self._tries_left))
                m, leap = min(most, m + spare), max(leap, spare / 2)
            if (yield from self._try(m, _FIRST_SHARE)):
                break
            too_few, longest = m, self._found[m].max if m in self._found else self._bounds[m]
            # Were the work to be shared with no loss, this many would do.
            ideal = min(m * longest / self.limit, most) if longest < math.inf else 0
            m = m + 1 if one_by_one else math.ceil(max(ideal, m + leap))
            leap *= 1 if too_few not in self._found and self._is_impossible(too_few) else 2
        return too_few

    def _try(self, m: int, share: float) -> Generator[Run, None, bool]:
        began = perf_counter()
        if self._is_impossible(m):
            return False
        before = self._found.get(m)
        problem = before.problem if before else self.problem.replace(salesmen=m, allow_idle=self._allow_idle)
        run = _Try(problem, self._share(share), before, self.limit, self._suffices)
        run.seconds_left = self._tries_left * self._seconds_a_try
        is_first, preparing = self._resumed is None, perf_counter() - began
        is_kept = yield from self._make(run)
        if not is_first:  # That one also makes what all of them share.
            self._seconds_a_try = max(preparing + run.setting_up, 1e-3)
        return is_kept

    def _make(self, run: Run) -> Generator[Run, None, bool]:
        """Say whether it keeps the limit."""
        self._seconds = self._spent
        yield run
        self._seconds, self._resumed = self._seconds + run.seconds, perf_counter()
        self._iterations += run.iterations
        m = run.problem.salesmen
        self._bounds[m] = max(self._bounds.get(m, 0.0), run.bound)
        if run.latest is None:
            return False
        self._found[m] = run.latest.solution
        if is_kept := self._suffices(run.latest.solution):
            self._best = replace(run.result(), solution=self._without_the_idle(run.latest.solution))
        return is_kept

    def _without_the_idle(self, solution: Solution) -> Solution:
        busy = [route for route in solution.activities if route] or [()]
        if not self._are_alike or (all(solution.routes) and self._allow_idle == self.problem.allow_idle):
            return solution
        return Solution(self.problem.replace(salesmen=len(busy)), busy)

    def _suffices(self, solution: Solution) -> bool:
        return self.is_complete(solution) and keeps(solution.max, self.limit)

    @property
    def _spent(self) -> float:
        return self._seconds + (perf_counter() - self._resumed if self._resumed else 0.0)

    @property
    def _tries_left(self) -> float:
        return ((self.settings.time_limit or math.inf) - self._spent) / self._seconds_a_try

    def _share(self, share: float) -> Settings:
        """Of the time that is left. Where that allows, a try has as long to search as to set up."""
        if self.settings.time_limit is None:
            return self.settings
        tries = max(share * self._tries_left, min(self._tries_left, 2))
        return self.settings.replace(time_limit=max(tries * self._seconds_a_try, 1e-3))

    def _is_impossible(self, m: int) -> bool:
        if m < self._counts[0]:
            return True
        if m not in self._bounds:
            self._bounds[m] = self.bound_with(m, allow_idle=self._allow_idle)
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

    @property
    def _is_the_limits_fault(self) -> bool:
        """Otherwise no plan is known at any length."""
        is_too_long = not keeps(self._least_with_all, self.limit) and self._least_with_all < math.inf
        return is_too_long or any(map(self._is_a_plan, self._found.values()))

    @cached_property
    def _least_with_all(self) -> float:
        return self.bound_with(self._counts[-1], allow_idle=self._allow_idle)

    def _is_a_plan(self, solution: Solution) -> bool:
        return self.is_complete(solution) and solution.max < math.inf

    def _seek_causes(self) -> None:
        """First without the limit, since a try ends once that is proved too low."""

        def found(problem: Problem, limit: float, suffices: Callable[[Solution], bool]) -> Solution | None:
            if self.stopped or self._tries_left < 1:
                return None
            self._current = run = _Try(problem, self._share(_PROBING_SHARE), None, limit, suffices)
            self._resumed = self._resumed or perf_counter()
            last = list(run)[-1]
            return last.solution if last and suffices(last.solution) else None

        if self._is_the_limits_fault:
            return
        everybody = self.problem.replace(salesmen=self._counts[-1], allow_idle=self._allow_idle)
        if self._least_with_all < math.inf and (plan := found(everybody, math.inf, self._is_a_plan)):
            self._found[everybody.salesmen] = plan
        else:
            self._causes = causes(everybody, lambda other: bool(found(other, self.limit, self._suffices)))

    def _failure(self) -> InputError:
        problem, most, unit = self.problem, self._counts[-1], self.problem.length_unit
        limit, more = (
            f"the limit of {length_text(self.limit, unit)}",
            [_ADD_TO_THE_TEAM] if problem.team else [],
        )
        if not (self.stopped or self._is_the_limits_fault):
            return self._failure_by_the_rules(more)
        opening = "Stopped before a plan was found" if self.stopped else "No plan was found"
        complaint = f"{opening} that keeps {limit}."
        if self._found:
            closest = min(self._found.values(), key=lambda solution: (solution.shortfall, solution.max))
            had = f"{length_text(closest.max, unit)}, by {_who(problem, closest.problem.salesmen)}"
            if closest.unserved:
                had += f", and leaves {counted(len(closest.unserved), 'stop')} out"
            complaint += f" The closest has a longest route of {had}."
        elif not self.stopped:
            needed = f"some route takes at least {length_text(self._least_with_all, unit)}"
            complaint = f"Even {_who(problem, most)} cannot keep {limit}: {needed}."
        if self.stopped:
            return InputError(complaint)
        idle = [ALLOW_IDLE] if self._found and not (self._allow_idle or self._are_alike) else []
        return InputError(complaint, *more, *idle, RAISE_THE_LIMIT)

    def _failure_by_the_rules(self, more: list[Remedy]) -> InputError:
        problem = self.problem.replace(salesmen=self._counts[-1])
        who = _who(problem, problem.salesmen)
        complaint = f"No plan was found for {who} that serves every stop, whatever the limit."
        try:
            refuse_plainly_impossible(problem)
            complaint += "" if self._causes else rules_in_the_way(problem)
        except InputError as proof:
            if not self._causes:
                return proof
            complaint = proof.message.text
        if self._causes:
            complaint += (
                f" There is a plan without {', or without '.join(one.title for one in self._causes)}."
            )
        some = remedy("serve as many stops as possible", salesmen=problem.salesmen, allow_unserved=True)
        return InputError(complaint, *(one.remedy for one in self._causes or suspects(problem)), *more, some)


def _who(problem: Problem, m: int) -> str:
    if not problem.team:
        return head_count(m)
    return f"the team's first {m:,}" if m < len(problem.team) else f"the whole team of {m:,}"

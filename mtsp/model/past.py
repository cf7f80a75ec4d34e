"""A problem's `under_way` by position: where each salesman goes on from, and whose the goods are."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.model.clock import Clock
from mtsp.model.day import measures_of
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.under_way import RELOAD, Amounts, Progress, Step, folded_label, labels_of
from mtsp.support.arrays import Floats, Ints
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

if TYPE_CHECKING:
    from mtsp.model.crew import Crew
    from mtsp.model.problem import Problem

# The share by which a delivery may seem to have grown since it was loaded.
_AMOUNT_SLACK = 1e-9


class Begun(NamedTuple):
    """The part of a route that is past."""

    steps: tuple[Step, ...]
    activities: Ints
    """Up to its last stop."""
    at_base: Step | None
    """The reload or the end that follows, if he has set out for it."""
    loaded: Floats
    """By measure, for each trip that has begun."""


@dataclass(frozen=True, eq=False)
class Past:
    begun: Mapping[int, Begun]
    """By salesman, of those who have left."""
    kept: Mapping[int, Ints]
    """By salesman, if he has left or is locked: his route if it gets no further stop."""
    is_closed: NDArray[np.bool_]
    """By salesman: whether he takes no further stop."""
    loads_again: NDArray[np.bool_]
    """By salesman: whether he has a trip ahead of him that has not begun, or could have."""
    origins: Ints
    free: Floats
    """By salesman: where and when he can go on, with his next trip's goods if he is at his base."""
    is_past: NDArray[np.bool_]
    is_settled: NDArray[np.bool_]
    """By place: past, or on a locked route."""
    has_failed: NDArray[np.bool_]
    holder: Ints
    """By place: who has served it, is locked to it or has goods for it; otherwise ANYBODY."""
    is_to_load: NDArray[np.bool_]
    """By place: it has a delivery that is on no van."""
    lies_at: Ints
    ready: Floats
    """By place: the base that its delivery is brought back to, or NOWHERE, and when, if that is ahead."""
    delivered: Floats
    collected: Floats
    """By place and measure, of the past."""

    def whole(self, salesman: int, activities: Ints, base: int, end: int) -> Ints | None:
        """A route with the reloads of its past. None if it does not begin with the stops of that."""
        begun = self.begun[salesman]
        past, at = begun.activities[begun.activities != base], np.flatnonzero(activities != base)
        if not np.array_equal(activities[at[: len(past)]], past):
            return None
        rest = activities[at[len(past) - 1] + 1 :] if len(at) > len(past) else activities[:0]
        if begun.at_base and (
            rest[0] != base if len(rest) else begun.at_base.kind == "reload" and end != base
        ):
            rest = np.append(np.int32(base), rest)
        return np.append(begun.activities, rest)


def places_by_label(problem: Problem) -> dict[str, int]:
    return {folded_label(label): place for place, label in enumerate(labels_of(problem.names))}


def lay_out_past(problem: Problem, crew: Crew) -> Past:
    """`crew` is as if nothing were settled."""
    layout = _Layout(problem, crew)
    assert problem.under_way
    salesmen = {name: salesman for salesman, name in enumerate(crew.names)}
    for progress in problem.under_way.progress:
        if progress.salesman in salesmen:
            layout.add(salesmen[progress.salesman], progress)
        elif progress.steps:
            raise gone_salesman(problem, progress.salesman, progress.steps[0])
    return layout.finished()


def gone_salesman(problem: Problem, name: str, start: Step) -> InputError:
    return InputError(
        f"Salesman {name!r} left at {Clock(problem.length_unit).text(start.end)}, but is not at work now. "
        "What he has done is part of the day.",
        remedy("keep him in the team"),
    )


def gone_stop(problem: Problem, salesman: str, step: Step) -> InputError:
    return InputError(
        f"{step.name!r} is not among the stops, but salesman {salesman!r} has it at "
        f"{Clock(problem.length_unit).text(step.arrival)}, which can no longer be changed.",
        remedy("keep it among the stops, under that name"),
    )


class _Layout:
    def __init__(self, problem: Problem, crew: Crew) -> None:
        assert problem.under_way
        size, measures = problem.size, measures_of(problem)
        self._problem, self._crew, self._under_way = problem, crew, problem.under_way
        self._now, self._places = problem.under_way.now or 0.0, places_by_label(problem)
        self._is_stop = np.isin(np.arange(size), crew.stops)
        self._loads = np.zeros((size, len(measures)))
        self._loads[:, : len(problem.loads)] = np.transpose(
            list(problem.loads.values()) or np.zeros((0, size))
        )
        self._measures = measures
        self._begun, self._kept = dict[int, Begun](), dict[int, Ints]()
        self._past = Past(
            begun=self._begun,
            kept=self._kept,
            is_closed=np.zeros(problem.salesmen, bool),
            loads_again=np.ones(problem.salesmen, bool),
            origins=crew.starts.copy(),
            free=np.full(problem.salesmen, self._now),
            is_past=np.zeros(size, bool),
            is_settled=np.zeros(size, bool),
            has_failed=np.zeros(size, bool),
            holder=np.full(size, ANYBODY, np.int32),
            is_to_load=self._loads.any(axis=1) & self._is_stop,
            lies_at=np.full(size, NOWHERE, np.int32),
            ready=np.zeros(size),
            delivered=np.zeros_like(self._loads),
            collected=np.zeros_like(self._loads),
        )

    def add(self, salesman: int, progress: Progress) -> None:
        past, base = self._past, int(self._crew.starts[salesman])
        past.free[salesman] = max(self._now, progress.not_before)
        route = self._add_steps(salesman, progress) if progress.steps else []
        for name in progress.locked or ():
            if name == RELOAD and self._problem.reloads and route and route[-1] != base:
                route.append(base)
            elif (stop := self._stop(name)) is not None:
                route.append(stop)
                past.is_settled[stop], past.holder[stop] = True, salesman
        if route or progress.locked is not None:
            self._kept[salesman] = np.array(route[:-1] if route[-1:] == [base] else route, np.int32)
        past.is_closed[salesman] |= progress.locked is not None
        for name, amounts in progress.on_board:
            stop, loaded = self._stop(name), self._by_measure(amounts) * (1 + _AMOUNT_SLACK)
            if stop is not None and past.is_to_load[stop] and (self._loads[stop] <= loaded).all():
                past.is_to_load[stop], past.holder[stop] = False, salesman

    def finished(self) -> Past:
        past, names = self._past, self._problem.names
        for returned in self._under_way.returned:
            if (stop := self._stop(returned.stop)) is not None and past.is_to_load[stop]:
                past.lies_at[stop] = self._places.get(folded_label(returned.base), NOWHERE)
                past.ready[stop] = returned.moment if returned.moment > self._now else 0.0
        for giver in np.flatnonzero(self._crew.deliver_to != NOWHERE).tolist():
            receiver = self._crew.deliver_to[giver]
            if past.is_past[receiver] and not past.is_past[giver]:
                raise InputError(
                    f"{names[giver]!r} delivers to {names[receiver]!r}, whose visit is past.",
                    remedy("add a stop at the same place to receive it"),
                )
            if past.is_past[giver] and not past.is_past[receiver]:
                if past.holder[receiver] not in (ANYBODY, past.holder[giver]):
                    raise InputError(
                        f"The goods for {names[receiver]!r} are on two vans. Give it a row for each."
                    )
                past.holder[receiver] = past.holder[giver]
        return past

    def _add_steps(self, salesman: int, progress: Progress) -> list[int]:
        past, problem, base = self._past, self._problem, int(self._crew.starts[salesman])
        first, *steps = (step for step in progress.steps if step.kind != "break")
        at_base = None if steps[-1].kind == "stop" else steps.pop()
        route, loaded = [], [self._by_measure(first.collected)]
        for step in steps:
            if step.kind == "reload":
                self._refuse_without_reloads(progress, step)
                route.append(base)
                loaded.append(self._by_measure(step.collected))
            elif (stop := self._stop(step.name)) is None:
                raise gone_stop(problem, progress.salesman, step)
            else:
                route.append(stop)
                past.is_past[stop] = past.is_settled[stop] = True
                past.holder[stop], past.is_to_load[stop] = salesman, False
                past.has_failed[stop] = step.mark == "failed"
                past.delivered[stop], past.collected[stop] = map(self._by_measure, step[5:7])
        self._begun[salesman] = Begun(progress.steps, np.array(route, np.int32), at_base, np.array(loaded))
        busy_until = progress.steps[-1].end
        if at_base and at_base.kind == "reload":
            self._refuse_without_reloads(progress, at_base)
        if at_base and (at_base.kind == "end" or at_base.start >= self._now):  # Loading has not begun.
            busy_until = max(at_base.arrival, self._now) + problem.reload_time
        past.free[salesman] = max(past.free[salesman], busy_until)
        past.origins[salesman], past.loads_again[salesman] = base if at_base else route[-1], problem.reloads
        if at_base and at_base.kind == "end":
            past.is_closed[salesman] = not (problem.reloads and self._crew.ends[salesman] == base)
        return route

    def _refuse_without_reloads(self, progress: Progress, step: Step) -> None:
        if not self._problem.reloads:
            moment = Clock(self._problem.length_unit).text(step.arrival)
            complaint = f"Salesman {progress.salesman!r} has a reload at {moment}, which is past."
            raise InputError(complaint, remedy("allow reloads", reloads=True))

    def _stop(self, label: str) -> int | None:
        """Unless it is absent, or has been settled already."""
        place = self._places.get(folded_label(label))
        return place if place is not None and self._is_stop[place] and not self._past.is_past[place] else None

    def _by_measure(self, amounts: Amounts) -> Floats:
        given = dict(amounts)
        return np.array([given.get(measure, 0.0) for measure in self._measures])

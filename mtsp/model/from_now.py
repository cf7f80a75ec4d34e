"""Fixes a plan's past, for a problem whose stops may have changed since."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import inf, isclose
from typing import Any

from mtsp.model.clock import Clock, clock_of
from mtsp.model.day import TIME_SLACK, Day
from mtsp.model.distances import own_legs
from mtsp.model.past import gone_salesman, gone_stop
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.stored import Carried, Plan, carry, draft_of, stored
from mtsp.model.under_way import (
    RELOAD,
    Amounts,
    Progress,
    Returned,
    Step,
    Timetable,
    UnderWay,
    folded_label,
    labels_of,
)
from mtsp.model.units import checked_moment, seconds_in
from mtsp.model.walk import Walk
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy

_LACKS_AM_OR_PM = re.compile(r"[1-9]([:.]\d\d)?")


def from_now(plan: Plan | None, problem: Problem, now: Any) -> Draft:
    """The plan, carried over to `problem` with its past up to `now`. The rest may break rules."""
    if plan is None:
        raise InputError(
            "A plan from now needs a past.", remedy("give the plan that is under way", start=...)
        )
    carried = _carried(plan, problem)
    timetable = _timetable(carried)
    moment = _checked_now(problem, timetable, now)
    if timetable is None:
        carried, timetable = _timed_anew(carried, moment)
    before = timetable.under_way or UnderWay()
    if moment < (before.now or 0.0):
        clock = Clock(problem.length_unit)
        raise InputError(
            f"The plan's past reaches to {clock.text(before.now or 0.0)}, "
            f"so it cannot be planned again from {clock.text(moment)}."
        )
    labels, progress, returned = labels_of(problem.names), [], list(before.returned)
    for name, steps, places, salesman in zip(
        timetable.salesmen, timetable.steps, carried.places, carried.salesmen, strict=True
    ):
        if salesman is not None:
            route = _Route(problem, labels, salesman, before.of(name), steps, places)
            progress.append(route.up_to(moment, carried.ambiguous))
            returned += route.brought_back(progress[-1])
        elif steps and steps[0].end < moment:
            raise gone_salesman(problem, name, steps[0])
    under_way = UnderWay(moment, tuple(sorted(progress)), tuple(returned))
    return replace(carried, problem=problem.replace(under_way=under_way)).draft


def timetable_of(draft: Draft) -> Timetable:
    problem, clock = draft.problem, clock_of(draft.problem)
    steps = tuple(_steps_along(walk, clock.offset if clock else 0.0) for walk in draft.walks())
    return Timetable(problem.length_unit, problem.crew.names, steps, problem.under_way)


def amounts_of(day: Day, by_measure: Iterable[float]) -> Amounts:
    return tuple(
        (name, float(amount)) for name, amount in zip(day.measures, by_measure, strict=True) if amount > 0
    )


def count_begun(steps: Sequence[Step], now: float) -> int:
    """Of the steps that he has set out for. He takes a break on his way, unless he is still at a stop."""
    count = sum(step.end < now for step in steps)
    if not count or count == len(steps):
        return count
    before, step = steps[count - 1 : count + 1]
    is_on_the_way = step.kind == "break" and (before.kind != "stop" or step.arrival > before.end)
    return count + 1 + is_on_the_way


def _steps_along(walk: Walk, offset: float) -> tuple[Step, ...]:
    return tuple(
        Step(
            event.kind,
            walk.problem.names[event.place] if event.kind == "stop" else "",
            offset + event.arrival,
            offset + event.start,
            offset + event.end,
            amounts_of(walk.problem.day, event.delivered),
            amounts_of(walk.problem.day, event.collected),
        )
        for event in (walk.events if len(walk.stops) else ())
    )


def _carried(plan: Plan, problem: Problem) -> Carried:
    if isinstance(plan, Draft) and plan.problem is problem:  # Even twins are then told apart.
        return Carried(stored(plan), problem, plan.routes, tuple(range(problem.salesmen)), ())
    if not (carried := carry(plan, problem)).returning:
        draft_of(plan, problem)  # Says that they have nothing in common.
    return carried


def _timetable(carried: Carried) -> Timetable | None:
    """None where the plan has no times of its own."""
    source, timetable, problem = carried.plan.source, carried.plan.timetable, carried.problem
    if source and (clock_of(source.problem) or not (clock_of(problem) or problem.length_unit)):
        timetable = timetable_of(source)
    if timetable and timetable.unit != problem.length_unit:
        units = (repr(unit) if unit else "no unit" for unit in (timetable.unit, problem.length_unit))
        raise InputError(
            "The plan's times are in {}, but these routes are measured in {}.".format(*units),
            remedy("give the speed that it was made with", speed=...),
        )
    return timetable


def _checked_now(problem: Problem, timetable: Timetable | None, given: Any) -> float:
    per_unit = seconds_in(problem.length_unit)
    now = checked_moment(problem, problem.length_unit, "A plan from now", given) or 0.0
    routes = [steps for steps in timetable.steps if steps] if timetable else []
    first = min((steps[0].end for steps in routes), default=now)
    if per_unit and now < first and isinstance(given, str):  # A night's 01:30 is after its 22:00.
        tomorrow = now + 24 * 3600 / per_unit
        last, afternoon = max(steps[-1].end for steps in routes), now + 12 * 3600 / per_unit
        if tomorrow <= last:
            now = tomorrow
        elif first <= afternoon <= last and _LACKS_AM_OR_PM.fullmatch(given.strip()):
            early, late = map(Clock(problem.length_unit).text, (now, afternoon))
            raise InputError(f"Nobody has left by {early}. Write {early} if you mean that, or else {late}.")
    if per_unit and not clock_of(problem) and now <= first:
        raise InputError(
            "The day has no times of day, so nobody knows where the salesmen are by now.",
            remedy("say when they set out", start_time=...),
        )
    return now


def _timed_anew(carried: Carried, now: float) -> tuple[Carried, Timetable]:
    """By today's problem, which must bear out whatever the plan says of its past."""
    problem, draft = carried.problem, carried.draft
    timetable, minute = timetable_of(draft), 60 / (seconds_in(problem.length_unit) or 1e6)
    for route, places, salesman in zip(carried.plan.routes, carried.places, carried.salesmen, strict=True):
        if None in places and route.departure is None:  # Nothing would show that its times have moved.
            raise _untimed(route.calls[places.index(None)].name)
        steps = iter(step for step in timetable.steps[salesman or 0] if step.kind == "stop")
        since = route.departure or 0.0
        for call, place in zip(route.calls, places, strict=True):
            if since >= now:
                break
            step = None if place is None or salesman is None else next(steps)
            if step is None or (call.arrival is not None and abs(call.arrival - step.arrival) > minute):
                raise _untimed(call.name)
            since = step.end
    return _carried(draft, problem), timetable


def _untimed(stop: str) -> InputError:
    return InputError(
        f"The plan's file lacks its exact times, and they have changed, as at {stop!r}.",
        remedy("start from the plan as it was saved in .json or .mtspplan"),
    )


class _Route:
    """One of a timetable, under today's names."""

    def __init__(
        self,
        problem: Problem,
        labels: list[str],
        salesman: int,
        before: Progress,
        steps: Sequence[Step],
        places: Sequence[int | None],
    ) -> None:
        self._problem, self._labels, self._salesman, self._before = problem, labels, salesman, before
        calls = iter(places)
        self._places = [next(calls) if step.kind == "stop" else None for step in steps]
        # What was past stays as it was recorded, with its marks. A visit to the base may yet change.
        kept = before.steps[: -1 if before.steps and before.steps[-1].kind in ("reload", "end") else None]
        self._steps = [
            step if place is None else step._replace(name=labels[place])
            for step, place in zip((*kept, *steps[len(kept) :]), self._places, strict=False)
        ]

    def up_to(self, now: float, ambiguous: Sequence[str]) -> Progress:
        steps, before, name = self._steps, self._before, self._problem.crew.names[self._salesman]
        count = len(steps) if before.is_out else max(count_begun(steps, now), len(before.steps))
        if count and before.locked is None and steps[count - 1].arrival <= now:
            count = self._with_his_next(count)
        for step, place in zip(steps[:count], self._places, strict=False):
            if place is None and step.name in ambiguous:
                complaint = (
                    f"Several stops are called {step.name!r}, and it is not clear which of them is past."
                )
                raise InputError(complaint, remedy("give the new ones other names"))
            if step.kind == "stop" and place is None:
                raise gone_stop(self._problem, name, step)
            if step.end == inf:
                raise InputError(
                    f"Salesman {name!r} would be on a leg that cannot be driven. Mend his route first."
                )
        rest = (step.name or RELOAD for step in steps[count:] if step.kind in ("stop", "reload"))
        return before._replace(
            salesman=name,
            steps=tuple(steps[:count]),
            on_board=self._on_board(count),
            not_before=before.not_before if before.not_before > now else 0.0,
            locked=None if before.locked is None else tuple(rest),
        )

    def brought_back(self, progress: Progress) -> list[Returned]:
        """What he had on board before, if he has been to a base since, or is heading for one."""
        problem, since = self._problem, progress.steps[len(self._before.steps) :]
        if not (step := next((step for step in since if step.kind in ("reload", "end")), None)):
            return []
        base = (problem.crew.starts if step.kind == "reload" else problem.crew.ends)[self._salesman]
        return [
            Returned(stop, self._labels[base], step.arrival, progress.salesman)
            for stop, _ in self._still_had(len(progress.steps))
            if base != NOWHERE
        ]

    def _with_his_next(self, count: int) -> int:
        """One who is at a stop has his next one before him, unless that has changed."""
        problem, steps, who = self._problem, self._steps, self._salesman
        last = count - 1 - (steps[count - 1].kind == "break")
        ahead = last + 1 + any(step.kind == "break" for step in steps[last + 1 : last + 2])
        if (
            ahead >= len(steps)
            or (here := self._places[last]) is None
            or (stop := self._places[ahead]) is None
        ):
            return count
        step, crew = steps[ahead], problem.crew
        paused = steps[last + 1].end - steps[last + 1].arrival if ahead > last + 1 else 0.0
        arrival = steps[last].end + paused + float(own_legs(problem, who, here, stop)) * crew.pace[who]
        opens, closes = problem.day.spans_at(stop).T
        brought = dict(step.delivered)
        amounts = zip(problem.day.measures, problem.day.loads[stop] + problem.day.received[stop], strict=True)
        is_as_planned = (
            isclose(step.arrival, arrival)
            and isclose(step.end, step.start + crew.service[stop])
            and ((opens <= step.start * (1 + TIME_SLACK)) & (step.start <= closes * (1 + TIME_SLACK))).any()
            and all(isclose(amount, brought.get(measure, 0.0)) for measure, amount in amounts)
            and crew.may_serve(stop, who)
        )
        return ahead + 1 if is_as_planned else count

    def _on_board(self, count: int) -> tuple[tuple[str, Amounts], ...]:
        steps, known = self._steps, len(self._before.steps)
        if not count or steps[count - 1].kind in ("reload", "end"):
            return ()
        if known and all(step.kind in ("stop", "break") for step in steps[known - 1 : count]):
            return self._still_had(count)
        day, loaded = self._problem.day, []
        for step, place in zip(steps[count:], self._places[count:], strict=True):
            if step.kind == "reload":
                break
            if place is not None:
                brought = [dict(step.delivered).get(measure, 0.0) for measure in day.measures]
                amounts = amounts_of(day, brought - day.received[place])
                loaded += [(step.name, amounts)] if amounts else []
        return tuple(loaded)

    def _still_had(self, count: int) -> tuple[tuple[str, Amounts], ...]:
        served = {folded_label(step.name) for step in self._steps[:count]}
        return tuple(one for one in self._before.on_board if folded_label(one[0]) not in served)

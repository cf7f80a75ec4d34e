"""On a day that is under way the past stays as it was, and goods stay in the van that has them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mtsp.model.clock import Clock
from mtsp.model.crew import route_name
from mtsp.model.places import ANYBODY, NOWHERE, salesman_title
from mtsp.model.rules.rule import Rule
from mtsp.model.under_way import UnderWay, checked_under_way
from mtsp.model.units import DISTANCE_UNITS, clock_needed
from mtsp.support.options import Option
from mtsp.support.words import counted, listed

if TYPE_CHECKING:
    from mtsp.model.problem import Problem
    from mtsp.model.walk import Walk


class PastAndLocks(Rule):
    option = Option("under_way", list, "Under way", "The day so far, and the routes that are locked.")
    title = "a past or locked routes"
    is_option = outlasts_places = False
    holds_on_the_way_home = True

    def checked(self, problem: Problem) -> UnderWay | None:
        under_way = checked_under_way(problem.under_way)
        if under_way and under_way.now is not None and problem.length_unit in DISTANCE_UNITS:
            raise clock_needed(problem, "A plan from now")
        return under_way

    def words(self, problem: Problem) -> str:
        assert problem.under_way
        now, progress = problem.under_way[:2]
        locks, out = sum(own.locked is not None for own in progress), sum(own.is_out for own in progress)
        words = [] if now is None else [f"from {Clock(problem.length_unit).text(now)}"]
        words += [counted(locks - out, "locked route")] if locks > out else []
        return ", ".join([*words, f"{out} out for the day"] if out else words)

    def breach(self, problem: Problem, walk: Walk) -> str | None:
        past, who, names = problem.crew.past, walk.salesman, problem.names
        assert past
        if who in past.begun and not walk.settled:
            stops = [names[stop] for stop in past.begun[who].activities if past.is_past[stop]]
            return f"{route_name(problem, who)} must begin with {listed(stops)}, which is past."
        kept = past.kept.get(who)
        if (
            kept is not None
            and past.is_closed[who]
            and not np.array_equal(walk.stops, kept[past.is_settled[kept]])
        ):
            return why_closed(problem, who)
        holders, bases = past.holder[walk.stops], past.lies_at[walk.stops]
        if (strays := walk.stops[(holders != ANYBODY) & (holders != who)]).size:
            return f"{names[strays[0]]!r} {why_held(problem, strays[0])}"
        if (strays := walk.stops[(bases != NOWHERE) & (bases != walk.places[0])]).size:
            where = names[past.lies_at[strays[0]]]
            return f"The delivery for {names[strays[0]]!r} goes back to {where!r}, which is not his base."
        trip = walk.places[walk.settled : min(walk.reloads[walk.reloads >= walk.settled], default=None)]
        if walk.settled and (missing := trip[past.is_to_load[trip]]).size:
            return (
                f"{salesman_title(problem, who)} has left without the delivery for {names[missing[0]]!r}, "
                "which needs a trip that has not begun."
            )
        return None


def why_closed(problem: Problem, salesman: int) -> str:
    assert problem.under_way
    progress, who = problem.under_way.of(problem.crew.names[salesman]), salesman_title(problem, salesman)
    if progress.is_out or progress.locked is None:
        return f"{who} {'is out for the day' if progress.is_out else 'has served his last stop and left it'}."
    return f"The route of {problem.crew.names[salesman]!r} is locked."


def why_held(problem: Problem, stop: int) -> str:
    """To follow the stop's name."""
    past = problem.crew.past
    assert past
    who = repr(problem.crew.names[past.holder[stop]])
    if past.is_settled[stop]:
        return f"is {'in the past' if past.is_past[stop] else 'on the locked route'} of {who}."
    return f"has its goods on the van of {who}."

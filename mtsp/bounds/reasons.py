"""Why nobody can serve a stop, and why a solution leaves one unserved."""

import numpy as np

from mtsp.bounds.visits import Hurdle, Visits, room_needed, visits_of
from mtsp.model.clock import Clock
from mtsp.model.measures import amount_text
from mtsp.model.places import ANYBODY, NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.rules.limits import told_apart
from mtsp.model.rules.past import why_closed
from mtsp.model.rules.skills import lacked
from mtsp.model.solution import Draft
from mtsp.support.arrays import Longs
from mtsp.support.words import joined, listed

_MOST_NAMED = 3


def unserved_reasons(draft: Draft) -> dict[int, str]:
    """By stop, a sentence. It says "cannot" only of what is proved."""
    if not draft.unserved:
        return {}
    problem = draft.problem
    crew, day, visits = problem.crew, problem.day, visits_of(problem)
    # Without reloads, all of these are on board at once: at the start, and at the end.
    amounts = np.hstack([day.loads, day.pickups * (crew.deliver_to == NOWHERE)[:, None]]) * (
        not problem.reloads
    )
    room = np.tile(day.capacity, 2) - [amounts[list(route)].sum(axis=0) for route in draft.routes]
    places_left, sizes = crew.most_stops - list(map(len, draft.routes)), np.bincount(crew.group)
    hindrance, reasons = _hindrance(problem), {}
    for stop, k in zip(draft.unserved, np.searchsorted(crew.stops, draft.unserved).tolist(), strict=True):
        theirs, size = crew.allowed[crew.access[stop]], sizes[crew.group[stop]]
        whose = "No route that it may be on" if crew.access[stop] else "No route"
        fits = theirs & (amounts[stop] <= room).all(axis=1)
        if visits.hurdle[k] < Hurdle.NONE:
            reasons[stop] = f"It {why_hopeless(problem, visits, k)}"
        elif not fits.any():
            reasons[stop] = f"{whose} has the capacity left for its load."
        elif not (fits & (places_left >= size)).any():
            reasons[stop] = f"{whose} has {'places' if size > 1 else 'a place'} left under the cap on stops."
        else:
            together = f" and {_partners(problem, stop)}" if size > 1 else ""
            reasons[stop] = f"No place was found for it{together} that {hindrance}."
    return reasons


def _hindrance(problem: Problem) -> str:
    day = problem.day
    kept = {
        "the windows and shifts": day.timed,
        "the break": day.break_time.any(),
        "the capacity": day.loaded and day.collects,
        "the limit on distance": np.isfinite(day.max_distance).any(),
        "the range": np.isfinite(day.max_trip_distance).any(),
        "the limit on hours": np.isfinite(day.max_duration).any(),
        "what is past or locked": problem.under_way,
    }
    rules = [rule for rule, is_set in kept.items() if is_set]
    return f"keeps {joined(rules)}" if rules else "can be driven"


def _partners(problem: Problem, stop: int) -> str:
    return listed(problem.names[other] for other in problem.crew.linked_with(stop) if other != stop)


def why_hopeless(problem: Problem, visits: Visits, k: int) -> str:
    """Of the crew's stop k, to follow its name."""
    crew, day, stop, hurdle = problem.crew, problem.day, problem.crew.stops[k], Hurdle(visits.hurdle[k])
    if hurdle < Hurdle.SKILL:
        base = "a base of the team" if problem.team else f"the depot {problem.names[problem.depot]!r}"
        complaint = "has no way back to" if hurdle else "cannot be reached from"
        return f"{complaint} {base} by legs that can be driven."
    owner, able = crew.owner[stop], np.flatnonzero(crew.allowed[crew.access[stop]])
    is_held = crew.past and crew.past.holder[stop] != ANYBODY
    bond = "has its goods on the van of" if is_held else "is pinned to"
    pin = "" if owner == ANYBODY else f"{bond} {crew.names[owner]!r} and "
    if hurdle == Hurdle.SKILL and len(able):
        return f"{pin}has no way there and back for anybody who may serve it."
    if hurdle == Hurdle.SKILL:
        return pin + (_why_too_late_in_the_day(problem, stop) or _why_nobody_may(problem, stop))
    if hurdle == Hurdle.LOAD:
        return pin + _why_too_heavy(problem, stop, able)
    if hurdle == Hurdle.PAIR:
        return f"{pin}goes with {_partners(problem, stop)}, and nobody can serve them together."
    after = ", once its goods are collected" if (crew.deliver_to == stop).any() else ""
    if hurdle in (Hurdle.WINDOW, Hurdle.SHIFT):
        return f"{pin}{_why_too_late(problem, stop, able, hurdle, visits.needed[k])}{after}."
    limits, unit, name = {
        Hurdle.RANGE: (day.max_trip_distance, problem.driven_unit, "range"),
        Hurdle.DISTANCE: (day.max_distance, problem.driven_unit, "limit on distance"),
        Hurdle.HOURS: (day.max_duration, problem.length_unit, "limit on hours"),
    }[hurdle]
    needs, has = told_apart(visits.needed[k], limits[able].max(), unit)
    limit = (
        f"the {name} of {has}"
        if limits[able].max() < visits.needed[k]
        else f"the {name} of any who could serve it"
    )
    return f"{pin}takes at least {needs} to serve, more than {limit}."


def _why_too_late_in_the_day(problem: Problem, stop: int) -> str | None:
    """Unless it is skills or pins alone that let nobody serve it."""
    crew, past, group = problem.crew, problem.crew.past, problem.crew.linked_with(stop)
    theirs = [
        salesman
        for salesman in range(problem.salesmen if past else 0)
        if np.isin(crew.owner[group], (ANYBODY, salesman)).all()
        and not (problem.needs and any(lacked(problem, salesman, one) for one in group))
    ]
    if not (past and theirs):
        return None
    if past.is_closed[theirs].all():
        why = " ".join(why_closed(problem, salesman) for salesman in theirs[:_MOST_NAMED])
        return f"has nobody left who may serve it. {why}"
    has = "has" if past.is_to_load[stop] else f"goes with {_partners(problem, stop)}, which has"
    if (base := past.lies_at[group].max()) != NOWHERE and not (crew.starts[theirs] == base)[
        ~past.is_closed[theirs]
    ].any():
        return f"{has} a delivery that goes back to {problem.names[base]!r}, where nobody else may load it."
    return f"{has} a delivery that needs a trip that has not begun, and all who may serve it have left."


def _why_nobody_may(problem: Problem, stop: int) -> str:
    crew, owner = problem.crew, problem.crew.owner[stop]
    theirs = range(len(crew.skills) or 1) if owner == ANYBODY else [owner]
    lacks = [lacked(problem, salesman, stop) if problem.needs else [] for salesman in theirs]
    if not all(lacks):
        return f"goes with {_partners(problem, stop)}, and skills and pins let nobody serve them together."
    if unknown := [skill for skill in lacks[0] if all(skill in others for others in lacks)]:
        skills = f"the skill{'s' if len(unknown) > 1 else ''} {listed(unknown)}"
        return f"needs {skills}, which {'nobody has' if owner == ANYBODY else 'that salesman lacks'}."
    return f"needs the skills {listed(problem.needs[stop])}, and nobody has them all."


def _why_too_heavy(problem: Problem, stop: int, able: Longs) -> str:
    day, load = problem.day, room_needed(problem)[stop]
    most = day.capacity[able].max(axis=0)
    over = np.flatnonzero(load > most)[:1].tolist()
    amounts = joined(amount_text(load[j], day.measures[j]) for j in over or range(len(load)))
    limit = f"the capacity of {amount_text(most[over[0]])}" if over else "any one salesman's capacity"
    whose = (
        " of those who may serve it" if stop in problem.crew.needs and len(able) < problem.salesmen else ""
    )
    noun = "pickup" if over and day.pickups[stop, over[0]] == load[over[0]] else "load"
    return f"has a {noun} of {amounts}, more than {limit}{whose}."


def _why_too_late(problem: Problem, stop: int, able: Longs, hurdle: Hurdle, needed: float) -> str:
    day, clock = problem.day, Clock(problem.length_unit)
    if hurdle == Hurdle.SHIFT:
        opens = f"opens at {clock.text(day.earliest[stop])} and " if day.earliest[stop] > needed else ""
        return f"{opens}cannot be served before the shift ends"
    if problem.crew.owner[stop] != ANYBODY:
        nobody = "that salesman cannot"
    elif not (room_needed(problem)[stop] <= day.capacity).all():
        nobody = "nobody who can carry its load can"
    else:
        nobody = "nobody can" if len(able) == problem.salesmen else "nobody who may serve it can"
    return f"closes at {clock.text(day.latest[stop])}, but {nobody} be there before {clock.text(needed)}"

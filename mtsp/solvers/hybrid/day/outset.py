"""Where, when and with what each route of the kernels begins. Under way, that is where its past ends."""

import math
from typing import NamedTuple

import numpy as np

from mtsp.model.distances import space_of
from mtsp.model.past import Past
from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.resuming import break_ahead
from mtsp.model.walk import Walk, breaches_of, walk_routes
from mtsp.support.arrays import Floats, Ints


class Outset(NamedTuple):
    """By salesman."""

    place: Ints
    earliest: Floats
    latest: Floats
    """Of his departure."""
    elapsed: Floats
    """From his departure until he can go on."""
    visits: Floats
    driven: Floats
    driven_on_trip: Floats
    breaks: Floats
    """The time of the break that he may yet owe, and the two ends of its window."""
    goods: Floats
    """By measure: what he has on board to deliver, for the base, and of pairs."""
    idle_length: Floats
    idle_breach: Floats
    """Of his route if it gets no stop."""


def outset_of(problem: Problem) -> Outset:
    crew, day, m, past = problem.crew, problem.day, problem.salesmen, problem.crew.past
    outset = Outset(
        place=past.origins if past else crew.starts,
        earliest=day.opens.copy(),
        latest=day.opens.copy() if day.fixed_start else np.full(m, np.inf),
        breaks=np.column_stack(
            [day.break_time * (day.opens <= day.break_opens), day.break_opens, day.break_closes]
        ),
        goods=np.zeros((m, len(day.measures), 3)),
        **{name: np.zeros(m) for name in ("elapsed", "visits", "driven", "driven_on_trip")},
        idle_length=np.zeros(m),
        idle_breach=np.zeros(m),
    )
    for walk in walk_routes(problem, past.kept.items()) if past and past.kept else ():
        who, is_drivable = walk.salesman, walk.length < math.inf
        outset.visits[who] = len(walk.stops)
        outset.idle_length[who] = walk.length if is_drivable else space_of(problem).impassable
        outset.idle_breach[who] = not is_drivable or bool(breaches_of(problem, walk))
        if past and not past.is_closed[who]:
            _add_past(outset, past, walk)
    return outset


def _add_past(outset: Outset, past: Past, walk: Walk) -> None:
    crew, day, who, settled = walk.problem.crew, walk.problem.day, walk.salesman, walk.settled
    outset.earliest[who] = outset.latest[who] = walk.leaves
    outset.elapsed[who], outset.driven[who] = past.free[who] - walk.leaves, walk.driven[:settled].sum()
    outset.breaks[who] = break_ahead(day, past, who, past.free[who])
    receivers = crew.paired_with[walk.stops]
    cargo = day.pickups[walk.stops[(receivers != NOWHERE) & ~past.is_past[receivers]]].sum(axis=0)
    outset.goods[who, :, 2] = cargo
    if not past.begun[who].at_base:
        outset.driven_on_trip[who] = walk.driven[walk.reloads.max(initial=0) : settled].sum()
        to_deliver = day.loads[(past.holder == who) & ~past.is_past & ~past.is_to_load].sum(axis=0)
        outset.goods[who, :, 0] = to_deliver
        outset.goods[who, :, 1] = np.maximum(0.0, walk.on_board[settled] - cargo - to_deliver)

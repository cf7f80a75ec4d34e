"""The annealing loop."""

import math
from typing import NamedTuple

import numpy as np

from mtsp.fitness import is_fitter
from mtsp.hybrid.cost import Climate, find_level
from mtsp.hybrid.journal import Journal, change_in_cost, close, touch, undo_stops
from mtsp.hybrid.recreate import recreate
from mtsp.hybrid.reshape import comes_first, exchange_tails, turn
from mtsp.hybrid.routes import UNROUTED, Routes, recount
from mtsp.hybrid.ruin import ruin
from mtsp.hybrid.world import World, end_of, span, start_of
from mtsp.jit import Floats, Ints, Words, kernel, step, unsigned
from mtsp.randomness import below, uniform

UNCHANGED, TURNED, EXCHANGED, TURNED_AND_EXCHANGED = range(4)


class Record(NamedTuple):
    """The best routes met so far."""

    succ: Ints
    fitness: Floats


class Reshaping(NamedTuple):
    kind: int
    a: int
    b: int


@kernel
def anneal(
    world: World, routes: Routes, journal: Journal, record: Record, climate: Climate, centres: Ints, steps: int, rng: Words, P: Floats
) -> None:
    level = 0.0
    for _ in range(8):
        level = find_level(climate, routes.length, level)
    # Reshaping walks whole routes, so it is tried less often where they are long.
    reshaping_share = min(P[6], P[7] * len(routes.length) / len(world.stops))
    window, offset = int(P[11]), 0
    for k in range(steps):
        if k % window == 0:
            offset = below(rng, len(centres))
            for _ in range(int(P[10])):
                if routes.length[routes.route[centres[offset]]] >= level:
                    break
                offset = below(rng, len(centres))
        centre = centres[unsigned(offset + below(rng, window)) % unsigned(len(centres))]
        allowance = -climate.temperature * math.log(1.0 - uniform(rng))
        if P[8] > 0:
            allowance *= world.spacing[centre]
        reshaping, hopeful = Reshaping(UNCHANGED, 0, 0), True
        if uniform(rng) < reshaping_share and world.around.shape[1] > 0:
            reshaping, hopeful = _reshape(world, routes, journal, centre, rng, P)
            hopeful = hopeful and _largest_excess(routes, journal, level) < P[9] * world.around_length[centre, -1] + climate.softness * 3
        if hopeful:
            ruin(world, routes, journal, centre, rng, P)
            hopeful = recreate(world, routes, journal, climate, level, rng, P)
        change = change_in_cost(routes, journal, climate, level) if hopeful else np.inf
        if change > allowance:
            undo_stops(routes, journal)
            if reshaping.kind != UNCHANGED:
                _undo_reshaping(world, routes, reshaping)
        elif abs(change) > 1e-9 * climate.temperature:
            level = find_level(climate, routes.length, level)
            note_if_best(routes, record)
        close(routes, journal, change <= allowance)


@step
def _largest_excess(routes, journal, level):
    worst = 0.0
    for k in range(journal.counts[2]):
        r = journal.touched[k]
        worst = max(worst, routes.length[r] - max(level, journal.old_length[r]))
    return worst


@kernel
def note_if_best(routes: Routes, record: Record) -> None:
    longest, total = 0.0, 0.0
    for length in routes.length:
        longest, total = max(longest, length), total + length
    if is_fitter(longest, total, record.fitness[0], record.fitness[1]):
        record.fitness[0], record.fitness[1] = longest, total
        for node in range(len(routes.succ)):
            record.succ[node] = routes.succ[node]


@step
def _reshape(world: World, routes: Routes, journal: Journal, a: int, rng: Words, P: Floats) -> tuple[Reshaping, bool]:
    """Join stop a to a neighbour by a turn or an exchange of tails. Also say whether that is lawful."""
    b = world.around[unsigned(a), unsigned(below(rng, world.around.shape[1]))]
    own, other, variant = routes.route[a], routes.route[b], below(rng, 4)
    if other == UNROUTED or a == b or routes.succ[a] == b or routes.pred[a] == b:
        return Reshaping(UNCHANGED, 0, 0), True
    touch(routes, journal, own)
    touch(routes, journal, other)
    if own == other:
        first, last = (a, b) if comes_first(world, routes, a, b) else (b, a)
        before, after = (first, routes.succ[last]) if variant & 1 else (routes.pred[first], last)
        turn(world, routes, before, after)
        return Reshaping(TURNED, np.int64(before), np.int64(after)), recount(world, routes, own)
    if variant & 2:
        turn(world, routes, start_of(world, other), end_of(world, other))
    x, y = (a, routes.pred[b]) if variant & 1 else (routes.pred[a], b)
    exchange_tails(world, routes, x, y)
    lawful = recount(world, routes, own) & recount(world, routes, other)
    return Reshaping(TURNED_AND_EXCHANGED if variant & 2 else EXCHANGED, np.int64(x), np.int64(y)), lawful


@kernel
def _undo_reshaping(world: World, routes: Routes, reshaping: Reshaping) -> None:
    own, other = routes.route[reshaping.a], routes.route[reshaping.b]
    if reshaping.kind == TURNED:
        turn(world, routes, reshaping.a, reshaping.b)
    else:
        exchange_tails(world, routes, reshaping.a, reshaping.b)
        if reshaping.kind == TURNED_AND_EXCHANGED:
            turn(world, routes, start_of(world, other), end_of(world, other))
        recount(world, routes, other)
    recount(world, routes, own)

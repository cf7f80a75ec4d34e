"""Choosing a route from the stock for each salesman, so that together they pass every stop.

A stop that stays uncovered weighs more with every swap, until some swap takes it in.
"""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import rolled_kernel, signed, step, unsigned
from mtsp.kernels.randomness import below
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.recombining.catalogue import NONE, Catalogue
from mtsp.support.arrays import Ints, Longs, Words

# In swaps: how long a route that was dropped stays out, at least and at most.
_LEAST_BAN, _MOST_BAN = 3, 8


@by_reference
class Cover(NamedTuple):
    chosen: Ints
    """By salesman."""
    weight: Longs
    """By place."""
    visits: Ints
    """By place: the chosen routes that pass it."""
    holder: Ints
    """By place: their salesmen's numbers, combined by exclusive or."""
    share: Ints
    """By place: its only salesman, or m if it has none, or m + 1."""
    sums: Longs
    """Weights by share: of all stops, and of a route that is tried."""
    banned_until: Longs
    """By route: a number of `swaps`."""
    swaps: Longs


def new_cover(catalogue: Catalogue) -> Cover:
    m, places = len(catalogue.kind_of), len(catalogue.begin_at)
    visits, holder, share = np.zeros((3, places), np.int32)
    sums, banned_until, swaps = (
        np.zeros(shape, np.int64) for shape in ((2, m + 2), len(catalogue.length), 1)
    )
    chosen, weight = np.full(m, NONE, np.int32), np.ones(places, np.int64)
    return Cover(chosen, weight, visits, holder, share, sums, banned_until, swaps)


@rolled_kernel
def find_cover(stops: Ints, catalogue: Catalogue, cover: Cover, limit: float, work: int, rng: Words) -> bool:
    """With routes shorter than `limit`, until about `work` stops have been looked at."""
    for salesman, route in enumerate(cover.chosen):
        if route != NONE and catalogue.length[route] >= limit:
            _give(catalogue, cover, salesman, NONE)
    last = signed(NONE)
    while work > 0:
        stop = _weigh(stops, cover, rng)
        if stop == NONE:
            return True
        cover.swaps[0] += 1
        route, salesman, looked_at = _best_swap(catalogue, cover, stop, limit, last)
        work, last = work - looked_at - 3 * len(stops), salesman
        if route != NONE:
            if cover.chosen[salesman] != NONE:
                ban = _LEAST_BAN + below(rng, _MOST_BAN - _LEAST_BAN)
                cover.banned_until[cover.chosen[salesman]] = cover.swaps[0] + ban
            _give(catalogue, cover, salesman, route)
    return False


@step
def _weigh(stops: Ints, cover: Cover, rng: Words) -> int:
    """Make the uncovered stops heavier, sum all weights by share, and draw one of those stops."""
    m, drawn, uncovered = len(cover.chosen), signed(NONE), 0
    for share in range(m + 2):
        cover.sums[0, share] = 0
    for stop in stops:
        at = unsigned(stop)
        cover.share[at] = cover.holder[at] if cover.visits[at] == 1 else m + (cover.visits[at] > 1)
        if not cover.visits[at]:
            cover.weight[at] += 1
            uncovered += 1
            drawn = drawn if below(rng, uncovered) else stop
        cover.sums[0, unsigned(cover.share[at])] += cover.weight[at]
    return drawn


@step
def _best_swap(
    catalogue: Catalogue, cover: Cover, stop: int, limit: float, last: int
) -> tuple[int, int, int]:
    """A route through the stop, and who should take it, other than the `last` to get one."""
    m, held, met = len(cover.chosen), cover.sums[0], cover.sums[1]
    most, best, taker, looked_at = -(1 << 62), signed(NONE), signed(NONE), 0
    for k in range(catalogue.begin_at[stop], catalogue.begin_at[stop + 1]):
        route = unsigned(catalogue.routes[unsigned(k)])
        if catalogue.length[route] >= limit or cover.banned_until[route] > cover.swaps[0]:
            continue
        for share in range(m + 2):
            met[unsigned(share)] = 0
        for j in range(catalogue.begin[route], catalogue.begin[route + 1]):
            at = unsigned(catalogue.stops[unsigned(j)])
            met[unsigned(cover.share[at])] += cover.weight[at]
        looked_at += m + catalogue.begin[route + 1] - catalogue.begin[route]
        for salesman in range(m):
            gain = met[unsigned(m)] + met[unsigned(salesman)] - held[unsigned(salesman)]
            if gain > most and salesman != last and catalogue.kind_of[salesman] == catalogue.kind[route]:
                most, best, taker = gain, catalogue.routes[unsigned(k)], salesman
    return best, taker, looked_at


@step
def _give(catalogue: Catalogue, cover: Cover, salesman: int, route: int) -> None:
    for own, change in ((signed(cover.chosen[salesman]), -1), (signed(route), 1)):
        if own != NONE:
            for j in range(catalogue.begin[own], catalogue.begin[own + 1]):
                cover.visits[catalogue.stops[j]] += change
                cover.holder[catalogue.stops[j]] ^= salesman
    cover.chosen[salesman] = route

"""Taking stops out of routes, after Christiaens and Vanden Berghe's SISR, and crossing or turning routes."""

import numpy as np

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.data import end_of, is_stop, start_of
from mtsp.solvers.hybrid.day.choice import either
from mtsp.solvers.hybrid.day.data import LONGEST_STRING, DayData
from mtsp.solvers.hybrid.day.further import ruin as further
from mtsp.solvers.hybrid.day.routes import link, recount, remove
from mtsp.solvers.hybrid.day.state import DayRoutes, touch
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Ints, Words

_MOST_STRINGS, _ONE_STRING_A_ROUTE = 4, 0.6
MOST_RETRIED = 8
"""Of the unserved stops, in one step."""
MOST_REMOVED = _MOST_STRINGS * LONGEST_STRING + MOST_RETRIED


@step
def _take_one(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> tuple[int, int]:
    """Remove a stop. Return what is to be put back, and the node that followed."""
    following = signed(routes.succ[unsigned(stop)])
    remove(data, routes, stop)
    return stop, following


@step
def _no_reloads(data: DayData, routes: DayRoutes, before: int, after: int) -> None:
    pass


@step
def _no_further_rules(data: DayData, routes: DayRoutes, route: int) -> bool:
    return True


_take_out = either(_take_one, further.take_out)
_turn_reloads = either(_no_reloads, further.turn_reloads)
_keeps_ties = either(_no_further_rules, further.keeps_ties)


@step
def ruin(data: DayData, routes: DayRoutes, centre: int, queue: Ints, count: int, rng: Words) -> int:
    """Remove strings of stops around `centre`, add them to the `count` in `queue`, and count again."""
    strings, stop = 1 + below(rng, _MOST_STRINGS), signed(centre)
    apart = uniform(rng) < _ONE_STRING_A_ROUTE
    for k in range(data.near.shape[1] + 1):
        route = routes.route[unsigned(stop)]
        if route != UNROUTED and not (apart and k > 0 and not np.isnan(routes.old_length[route])):
            size = 1 + below(rng, data.longest_string)
            for _ in range(below(rng, size)):
                if is_stop(data, routes.pred[unsigned(stop)]):
                    stop = signed(routes.pred[unsigned(stop)])
            for _ in range(size):
                if is_stop(data, stop):
                    queue[count], stop = _take_out(data, routes, stop, rng)
                    count += 1
            strings -= 1
        if strings == 0 or k == data.near.shape[1]:
            break
        stop = signed(data.near[unsigned(centre), k])
    return count


@rare_step
def reshape(data: DayData, routes: DayRoutes, a: int, b: int, rng: Words) -> bool:
    """Join two stops by a turn, or by an exchange of tails or of whole routes. Say whether that is lawful."""
    own, other, variant = routes.route[a], routes.route[b], below(rng, 16)
    if own == UNROUTED or other == UNROUTED:
        return True
    touch(routes, own)
    touch(routes, other)
    if own == other:
        node = a
        while is_stop(data, node) and node != b:
            node = routes.succ[node]
        first, last = (a, b) if node == b else (b, a)
        if variant & 1:
            _turn(data, routes, first, routes.succ[last])
        else:
            _turn(data, routes, routes.pred[first], last)
        return recount(data, routes, own) and _keeps_ties(data, routes, own)
    # Under windows, a route can seldom be driven backwards.
    if variant & 2 and (not data.timed or variant & 4):
        _turn(data, routes, start_of(data, other), end_of(data, other))
    if variant == 0:
        _exchange_tails(data, routes, start_of(data, own), start_of(data, other))
    elif variant & 1:
        _exchange_tails(data, routes, a, routes.pred[b])
    else:
        _exchange_tails(data, routes, routes.pred[a], b)
    lawful = recount(data, routes, own) & recount(data, routes, other)
    return lawful and _keeps_ties(data, routes, own) and _keeps_ties(data, routes, other)


@rare_step
def _turn(data: DayData, routes: DayRoutes, before: int, after: int) -> None:
    """Reverse the stops between two nodes of one route."""
    route, node, last = routes.route[before], signed(routes.succ[before]), signed(after)
    _turn_reloads(data, routes, before, after)
    while node != after:
        following = routes.succ[node]
        link(data, routes, route, node, last)
        node, last = signed(following), node
    link(data, routes, route, before, last)


@rare_step
def _exchange_tails(data: DayData, routes: DayRoutes, a: int, b: int) -> None:
    end_a, end_b = end_of(data, routes.route[a]), end_of(data, routes.route[b])
    first_a, last_a, first_b, last_b = routes.succ[a], routes.pred[end_a], routes.succ[b], routes.pred[end_b]
    _attach(data, routes, a, first_b, last_b, end_a)
    _attach(data, routes, b, first_a, last_a, end_b)


@rare_step
def _attach(data: DayData, routes: DayRoutes, head: int, first: int, last: int, end: int) -> None:
    route = routes.route[head]
    if is_stop(data, first):
        link(data, routes, route, head, first)
    link(data, routes, route, last if is_stop(data, first) else head, end)

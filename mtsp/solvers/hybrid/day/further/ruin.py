"""What reloads, pairs and skills add to taking routes apart."""

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.model.places import NOWHERE
from mtsp.solvers.hybrid.data import is_stop, start_of
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.further.tables import ACCESS, GROUP, NEXT_IN_GROUP, RECEIVER, SUPPLIERS
from mtsp.solvers.hybrid.day.further.trips import hand_reload_back, reloads_after, set_reload
from mtsp.solvers.hybrid.day.routes import link, recount, remove
from mtsp.solvers.hybrid.day.state import DayRoutes, touch
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Words

# How often a supplier leaves a group of more than two without the others.
_ALONE = 0.7
# The share of the steps that rearrange trips, and the shares of these.
_REARRANGED, _WHOLE_TRIPS, _RELOAD_SHIFTED, _RELOAD_MOVED = 0.15, 0.5, 0.1, 0.6
_NEIGHBOURS_JOINED = 12


@step
def group_of(data: DayData, stop: int) -> int:
    return signed(data.further.links[unsigned(stop), GROUP])


@step
def next_in_group(data: DayData, stop: int) -> int:
    return signed(data.further.links[unsigned(stop), NEXT_IN_GROUP])


@step
def may_serve(data: DayData, route: int, stop: int) -> bool:
    return data.further.allowed[unsigned(data.further.links[unsigned(stop), ACCESS]), unsigned(route)]


@step
def take_out(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> tuple[int, int]:
    """Remove a stop's group, or a supplier alone. Return which, and the node that followed the stop."""
    taken = group_of(data, stop)
    is_large = taken != stop and next_in_group(data, next_in_group(data, taken)) != NOWHERE
    if is_large and not data.further.links[unsigned(stop), SUPPLIERS] and uniform(rng) < _ALONE:
        taken = stop
    member, following = taken, stop
    while member != NOWHERE:
        if routes.route[unsigned(member)] != UNROUTED:
            following = signed(routes.succ[unsigned(member)]) if member == following else following
            hand_reload_back(data, routes, member)
            remove(data, routes, member)
        member = next_in_group(data, member) if taken == group_of(data, stop) else NOWHERE
    return taken, following


@step
def rearrange_trips(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> tuple[bool, bool]:
    """Now and then. Say whether it did, and whether the routes are lawful."""
    luck = uniform(rng) if data.further.reloads and routes.route[unsigned(stop)] != UNROUTED else 1.0
    if luck >= _REARRANGED * data.walking:
        return False, True
    return True, _rearrange(data, routes, stop, rng)


@rare_step
def _rearrange(data: DayData, routes: DayRoutes, a: int, rng: Words) -> bool:
    """Exchange a stop's trip for any other, or its rest for that of a neighbour's. Or shift a reload."""
    whole, neighbours = uniform(rng) < _WHOLE_TRIPS, min(_NEIGHBOURS_JOINED, data.near.shape[1])
    b = (
        data.stops[below(rng, len(data.stops))]
        if whole or not neighbours
        else data.near[a, below(rng, neighbours)]
    )
    own, other = signed(routes.route[a]), signed(routes.route[b])
    touch(routes, own)
    if other in (own, UNROUTED) or uniform(rng) < _RELOAD_SHIFTED:
        _shift_reload(data, routes, a, rng)
        return recount(data, routes, own)
    touch(routes, other)
    first_a, first_b = (
        (_first_of_trip(data, routes, a), _first_of_trip(data, routes, b)) if whole else (a, signed(b))
    )
    last_a, last_b = _last_of_trip(data, routes, a), _last_of_trip(data, routes, b)
    reloading = reloads_after(data, routes, last_a)
    set_reload(data, routes, last_a, reloads_after(data, routes, last_b))
    set_reload(data, routes, last_b, reloading)
    for route, node, following in (
        (own, signed(routes.pred[first_a]), first_b),
        (own, last_b, signed(routes.succ[last_a])),
        (other, signed(routes.pred[first_b]), first_a),
        (other, last_a, signed(routes.succ[last_b])),
    ):
        link(data, routes, route, node, following)
    lawful = recount(data, routes, own) & recount(data, routes, other)
    return lawful and keeps_ties(data, routes, own) and keeps_ties(data, routes, other)


@step
def _shift_reload(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> None:
    """Add or drop the reload after a stop, or move the next or the last one there."""
    reloaded, luck = reloads_after(data, routes, stop), uniform(rng)
    if luck < _RELOAD_MOVED / 2:
        set_reload(data, routes, _last_of_trip(data, routes, stop), False)
    elif luck < _RELOAD_MOVED:
        set_reload(data, routes, routes.pred[_first_of_trip(data, routes, stop)], False)
    set_reload(data, routes, stop, not reloaded)


@step
def _first_of_trip(data: DayData, routes: DayRoutes, stop: int) -> int:
    while is_stop(data, routes.pred[stop]) and not reloads_after(data, routes, routes.pred[stop]):
        stop = signed(routes.pred[stop])
    return stop


@step
def _last_of_trip(data: DayData, routes: DayRoutes, stop: int) -> int:
    while is_stop(data, routes.succ[stop]) and not reloads_after(data, routes, stop):
        stop = signed(routes.succ[stop])
    return stop


@step
def turn_reloads(data: DayData, routes: DayRoutes, before: int, after: int) -> None:
    """Before the stops between two nodes are reversed: each takes over the reload that it followed."""
    node, reloading = signed(routes.succ[before]), reloads_after(data, routes, routes.pred[after])
    while node != after:
        own = reloads_after(data, routes, node)
        set_reload(data, routes, node, reloading)
        node, reloading = signed(routes.succ[node]), own


@rare_step
def keeps_ties(data: DayData, routes: DayRoutes, route: int) -> bool:
    """Whether each stop of a route may be on it, and comes before its receiver."""
    lawful, is_passed, start = True, routes.trips.is_marked, start_of(data, route)
    for marking in (True, False):
        node = signed(routes.succ[start])
        while is_stop(data, node):
            receiver, is_passed[node] = data.further.links[node, RECEIVER], marking
            if marking and receiver != NOWHERE:
                lawful &= routes.route[receiver] == route and not is_passed[receiver]
            lawful &= may_serve(data, route, node)
            node = signed(routes.succ[node])
    return lawful

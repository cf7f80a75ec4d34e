"""What reloads, pairs and skills add to taking routes apart."""

from mtsp.kernels.compiler import rare_step, signed, step, unsigned
from mtsp.kernels.randomness import uniform
from mtsp.model.places import NOWHERE
from mtsp.solvers.hybrid.data import is_stop, start_of
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.further.tables import ACCESS, GROUP, NEXT_IN_GROUP, RECEIVER, SUPPLIERS
from mtsp.solvers.hybrid.day.further.trips import hand_reload_back, reloads_after, set_reload
from mtsp.solvers.hybrid.day.routes import recount, remove
from mtsp.solvers.hybrid.day.state import DayRoutes, touch
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Words

# How often a supplier leaves a group of more than two without the others.
_ALONE = 0.7
# Of the steps: those that add or drop a reload, and of these, those that move one.
_RELOAD_SHIFTED, _RELOAD_MOVED = 0.06, 0.6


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
def shift_reload(data: DayData, routes: DayRoutes, stop: int, rng: Words) -> bool:
    """Now and then add or drop the reload after a stop, or move the next or the last one there."""
    route = routes.route[unsigned(stop)]
    if not data.further.reloads or route == UNROUTED or uniform(rng) >= _RELOAD_SHIFTED:
        return False
    touch(routes, route)
    node, luck = stop, uniform(rng)
    links = routes.succ if luck < _RELOAD_MOVED / 2 else routes.pred
    while luck < _RELOAD_MOVED and is_stop(data, node) and not reloads_after(data, routes, node):
        node = signed(links[unsigned(node)])
    reloaded = reloads_after(data, routes, stop)
    set_reload(data, routes, node, False)
    set_reload(data, routes, stop, not reloaded)
    recount(data, routes, route)
    return True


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

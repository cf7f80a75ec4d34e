"""Changes that ruin and recreate cannot make: turning a long stretch, and exchanging two routes' tails.

Each is its own inverse, given the right nodes, and leaves the labels and lengths to `recount`.
"""

from mtsp.hybrid.routes import Routes, join
from mtsp.hybrid.world import World, end_of, span
from mtsp.jit import kernel, step, unsigned


@kernel
def turn(world: World, routes: Routes, before: int, after: int) -> None:
    """Reverse the stops between two nodes of one route."""
    succ, pred, leg = routes.succ, routes.pred, routes.leg
    first, last = succ[before], pred[after]
    if first == after:
        return
    node, leg_in = first, 0.0
    while node != after:
        at = unsigned(node)
        following, leg_out = succ[at], leg[at]
        succ[at], pred[at] = pred[at], following
        leg[at] = span(world, node, succ[at]) if world.space.directed else leg_in
        node, leg_in = following, leg_out
    join(world, routes, before, last)
    join(world, routes, first, after)


@kernel
def exchange_tails(world: World, routes: Routes, a: int, b: int) -> None:
    """Swap the stops that follow node a with those that follow node b, in another route."""
    end_a, end_b = end_of(world, routes.route[a]), end_of(world, routes.route[b])
    first_a, last_a, first_b, last_b = routes.succ[a], routes.pred[end_a], routes.succ[b], routes.pred[end_b]
    _attach(world, routes, a, first_b, last_b, end_b, end_a)
    _attach(world, routes, b, first_a, last_a, end_a, end_b)


@step
def _attach(world: World, routes: Routes, head: int, first: int, last: int, old_end: int, end: int) -> None:
    if first == old_end:
        join(world, routes, head, end)
    else:
        join(world, routes, head, first)
        join(world, routes, last, end)


@step
def comes_first(world: World, routes: Routes, a: int, b: int) -> bool:
    """Whether a is before b in their route. Walks from both, to pay only for the shorter way."""
    x, y, end = a, b, end_of(world, routes.route[unsigned(a)])
    while True:
        x, y = routes.succ[unsigned(x)], routes.succ[unsigned(y)]
        if x == b or y == end:
            return True
        if y == a or x == end:
            return False

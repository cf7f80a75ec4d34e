"""Changes that ruin and recreate cannot make: turning a long stretch, and exchanging two routes' tails.

Each is its own inverse, given the right nodes.
"""

from typing import NamedTuple

from mtsp.kernels.compiler import kernel, signed, step, unsigned
from mtsp.solvers.hybrid.data import SearchData, end_of, span, start_of
from mtsp.solvers.hybrid.routes import Routes, join, recount

UNCHANGED, TURNED, EXCHANGED, TURNED_AND_EXCHANGED = range(4)


class Reshaping(NamedTuple):
    kind: int
    a: int
    b: int


@kernel
def turn_between(data: SearchData, routes: Routes, a: int, b: int, onward: bool) -> Reshaping:
    """Join stops of one route, by cutting the legs after them if `onward`, else those before them."""
    first, last = (a, b) if _comes_first(data, routes, a, b) else (b, a)
    before, after = (first, routes.succ[last]) if onward else (routes.pred[first], last)
    _turn(data, routes, before, after)
    recount(data, routes, routes.route[a])
    return Reshaping(TURNED, signed(before), signed(after))


@kernel
def swap_tails(
    data: SearchData, routes: Routes, a: int, b: int, onward: bool, turned: bool
) -> tuple[Reshaping, bool]:
    """Join stops of two routes, a to b if `onward`, once b's route is `turned`. Say if that is lawful."""
    own, other = routes.route[a], routes.route[b]
    if turned:
        _turn(data, routes, start_of(data, other), end_of(data, other))
    x, y = (signed(a), signed(routes.pred[b])) if onward else (signed(routes.pred[a]), signed(b))
    _exchange_tails(data, routes, x, y)
    lawful = recount(data, routes, own) & recount(data, routes, other)
    return Reshaping(TURNED_AND_EXCHANGED if turned else EXCHANGED, x, y), lawful


@kernel
def undo_reshaping(data: SearchData, routes: Routes, reshaping: Reshaping) -> None:
    own, other = routes.route[reshaping.a], routes.route[reshaping.b]
    if reshaping.kind == TURNED:
        _turn(data, routes, reshaping.a, reshaping.b)
    else:
        _exchange_tails(data, routes, reshaping.a, reshaping.b)
        if reshaping.kind == TURNED_AND_EXCHANGED:
            _turn(data, routes, start_of(data, other), end_of(data, other))
        recount(data, routes, other)
    recount(data, routes, own)


@kernel
def _turn(data: SearchData, routes: Routes, before: int, after: int) -> None:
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
        leg[at] = span(data, node, succ[at]) if data.space.directed else leg_in
        node, leg_in = following, leg_out
    join(data, routes, before, last)
    join(data, routes, first, after)


@kernel
def _exchange_tails(data: SearchData, routes: Routes, a: int, b: int) -> None:
    """Swap the stops that follow node a with those that follow node b, in another route."""
    end_a, end_b = end_of(data, routes.route[a]), end_of(data, routes.route[b])
    first_a, last_a, first_b, last_b = routes.succ[a], routes.pred[end_a], routes.succ[b], routes.pred[end_b]
    _attach(data, routes, a, first_b, last_b, end_b, end_a)
    _attach(data, routes, b, first_a, last_a, end_a, end_b)


@step
def _attach(
    data: SearchData, routes: Routes, head: int, first: int, last: int, old_end: int, end: int
) -> None:
    if first == old_end:
        join(data, routes, head, end)
    else:
        join(data, routes, head, first)
        join(data, routes, last, end)


@step
def _comes_first(data: SearchData, routes: Routes, a: int, b: int) -> bool:
    """Whether a is before b in their route. Walks from both, to pay only for the shorter way."""
    x, y, end = a, b, end_of(data, routes.route[unsigned(a)])
    while True:
        x, y = routes.succ[unsigned(x)], routes.succ[unsigned(y)]
        if x == b or y == end:
            return True
        if y == a or x == end:
            return False

"""Exchanging two routes' tails, and taking that back."""

from typing import NamedTuple

from mtsp.kernels.compiler import kernel, signed, step, unsigned
from mtsp.solvers.hybrid.data import SearchData, end_of, start_of
from mtsp.solvers.hybrid.routes import Routes, join, recount


class Swap(NamedTuple):
    turned: bool
    a: int
    b: int


@kernel
def swap_tails(
    data: SearchData, routes: Routes, a: int, b: int, onward: bool, turned: bool
) -> tuple[Swap, bool]:
    """Join stops of two routes, a to b if `onward`, once b's route is `turned`. Say if that is lawful."""
    own, other = routes.route[a], routes.route[b]
    if turned:
        _turn(data, routes, other)
    x, y = (signed(a), signed(routes.pred[b])) if onward else (signed(routes.pred[a]), signed(b))
    _exchange_tails(data, routes, x, y)
    lawful = recount(data, routes, own) & recount(data, routes, other)
    return Swap(turned, x, y), lawful


@kernel
def undo_swap(data: SearchData, routes: Routes, swap: Swap) -> None:
    own, other = routes.route[swap.a], routes.route[swap.b]
    _exchange_tails(data, routes, swap.a, swap.b)
    if swap.turned:
        _turn(data, routes, other)
    recount(data, routes, other)
    recount(data, routes, own)


@kernel
def _turn(data: SearchData, routes: Routes, route: int) -> None:
    """For legs that are as long backwards."""
    succ, pred, leg, start, end = (
        routes.succ,
        routes.pred,
        routes.leg,
        start_of(data, route),
        end_of(data, route),
    )
    first, last = succ[start], pred[end]
    if first == end:
        return
    node, leg_in = first, 0.0
    while node != end:
        at = unsigned(node)
        following, leg_out = succ[at], leg[at]
        succ[at], pred[at], leg[at] = pred[at], following, leg_in
        node, leg_in = following, leg_out
    join(data, routes, start, last)
    join(data, routes, first, end)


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
